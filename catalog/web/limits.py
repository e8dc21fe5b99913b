"""What one request may ask for."""

MAX_TEXT = 2_000  # characters in one parameter
MAX_PARAMETERS = 60
MAX_COMPONENTS = 100
MAX_NAMED = 30  # systems in one diagram, and policies in one ranking
MAX_PAGE = 1_000  # rows
MAX_EDGES = 20_000
MAX_ALL_LABELLED = 4  # components, for a diagram of all systems that keep their components' names
MAX_WAITING = 64  # requests in line for a worker

SECONDS = 10.0  # of work, and as long again in line
WORKERS = 4


def stated(seconds: float) -> list[tuple[str, str]]:
    """The limits in words."""
    return [
        ("Text", f"{MAX_TEXT:,} characters in a parameter, and {MAX_PARAMETERS} parameters"),
        ("System", f"{MAX_COMPONENTS} components"),
        ("Page", f"{MAX_PAGE:,} rows; a download has every match"),
        (
            "Diagram",
            f"{MAX_EDGES:,} edges; {MAX_NAMED} named systems; n as far as the catalog goes, and up "
            f"to {MAX_ALL_LABELLED} under the models independent, ordered and graph",
        ),
        ("Work", f"{seconds:g} seconds for one request, after which it is stopped"),
        ("Files", "none: no text in a request is ever taken for a file's name"),
    ]
