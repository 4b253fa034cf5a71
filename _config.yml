title: Learning the bootstrap
author: the bootlab contributors

sphinx:
  local_extensions:
    book._tools.extension: .
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
    - sphinx-mathjax-offline
  config:
    # --- Settings for whoever publishes the book ---

    # A GitHub address, such as https://github.com/you/bootlab, turns on Colab and Binder buttons.
    bootlab_repository: ""
    # true publishes the worked solutions beside the exercise sheets.
    bootlab_solutions: false

    # --- The rest should need no change ---

    # Only these become pages, so nothing else can reach the site by accident.
    include_patterns: [book/*.ipynb, book/*.md, book/slides/index.md, exercises/*.ipynb]
    language: en_GB
    myst_heading_anchors: 4
    myst_enable_extensions: [colon_fence, deflist, dollarmath]
    nb_render_markdown_format: myst
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_ipywidgets_js: {} # or every page would call a CDN
    napoleon_use_param: false # keeps "a, b: as in bootstrap" on one line
    napoleon_use_rtype: false
    napoleon_use_ivar: true
    default_role: literal
    copybutton_exclude: .gp, .go # leave out prompts and outputs
    autodoc_typehints: none
    autodoc_member_order: bysource
    autodoc_default_options:
      members: true
      inherited-members: tuple, BaseException, Plan, RowPlan
    toc_object_entries_show_parents: hide
    html_show_copyright: false
    html_static_path: [book/_static]
    html_favicon: book/_static/favicon.svg
    html_css_files: [explorer.css, site.css, print.css]
    html_js_files: [explorer.js, site.js]
    html_context:
      default_mode: auto
    html_theme_options:
      navbar_persistent: [] # or search appears twice, and the menu does not open on a phone
      home_page_in_toc: true
      use_download_button: false
      use_fullscreen_button: false
      search_bar_text: Search the book

exclude_patterns: [".*", _build, "**.ipynb_checkpoints"]

# The extension runs the chapters itself, two at a time, and never publishes stored outputs.
execute:
  execute_notebooks: "off"

latex:
  use_jupyterbook_latex: false
