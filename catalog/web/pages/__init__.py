"""The pages. Each view gathers what its template shows."""

from catalog.web.pages import compare, diagram, general, system, table
from catalog.web.replies import View

PAGES: dict[str, View] = {
    "/": general.home,
    "/search": general.search,
    "/about": general.about,
    "/api": general.api,
    "/systems": table.view,
    "/download/systems": table.download,
    "/systems/{system:path}": system.view,
    "/compare": compare.view,
    "/hasse": diagram.view,
}
