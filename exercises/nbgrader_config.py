"""Settings for nbgrader, used both to make the students' sheets and to grade them."""

c = get_config()  # noqa: F821 (nbgrader supplies it)

c.CourseDirectory.course_id = "bootlab"

# nbgrader's own placeholder raises an error, which would stop an untouched sheet from running.
c.ClearSolutions.code_stub = {"python": "# YOUR CODE HERE"}
c.ClearSolutions.text_stub = "*Your answer here.*"

# Seconds allowed for one cell. A simulation written as plain loops can need more than 30.
# grade.py takes its own --seconds in place of this.
c.Execute.timeout = 180
