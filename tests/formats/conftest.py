from pathlib import Path

import openpyxl
import pytest

from catalog import InputError, parse


class Files:
    """Saves content under a name, and reads it as a system."""

    def __init__(self, folder):
        self.folder = folder

    def save(self, name, content):
        path = self.folder / name
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def __call__(self, name, content, **options):
        return parse(self.save(name, content), **options)

    def error(self, name, content, **options):
        """The message, which must name the file."""
        with pytest.raises(InputError) as caught:
            self(name, content, **options)
        assert name in str(caught.value)
        return str(caught.value)


@pytest.fixture
def read(tmp_path):
    return Files(tmp_path)


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parents[2] / "docs" / "examples"
