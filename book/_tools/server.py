"""A web server for the built site, which answers this computer only."""

from __future__ import annotations

import contextlib
import functools
import sys
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class Handler(SimpleHTTPRequestHandler):
    """Serves files. A browser refuses scripts of the wrong type, which Windows may give them."""

    extensions_map = SimpleHTTPRequestHandler.extensions_map | {
        ".js": "text/javascript",
        ".mjs": "text/javascript",
        ".wasm": "application/wasm",
    }


class Server(ThreadingHTTPServer):
    request_queue_size = 128  # a live notebook asks for many files at once


def serve(site: Path, port: int) -> None:
    try:
        server = Server(("127.0.0.1", port), functools.partial(Handler, directory=site))
    except OSError as error:
        sys.exit(f"Cannot use port {port} ({error.strerror}). Choose another with --port.")
    print(f"The book is at http://127.0.0.1:{server.server_port}/ (Ctrl+C stops it)", flush=True)
    with server, contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()
