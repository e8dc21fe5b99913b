import openpyxl
import pytest

from catalog import InputError
from catalog.formats.records import CENSORED, UNKNOWN, read_records

NAMES = "Pümp", "X2"
EXPECTED = [1.5, 2000.25, 3.0, 0.5], [0, 1, CENSORED, UNKNOWN]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", names=NAMES):
        (path := tmp_path / "log.csv").write_bytes(text.encode(encoding))
        records = read_records(path, names)
        return records.times.tolist(), records.causes.tolist()

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "time,component\n1.5,Pümp\n2000.25,X2\n3,censored\n0.5,unknown\n",
        "Field log\r\n\r\nCAUSE;Time (h)\r\nPÜMP;1,5\r\n;\r\nx2;2.000,25\r\n;3\r\n?;0,5\r\n",
        "id\ttime\tcause\tstatus\n1\t1.5\t pümp \t1\n2\t2000.25\t2.0\t1\n3\t3\tNA\t0\n4\t.5\t\t1",
        'time,component,censored\n1.5,Pümp,no\n"2,000.25",2,\n3,,TRUE\n5e-1,,0\n',
    ],
)
def test_files_as_people_save_them(read, text, encoding):
    assert read(text, encoding) == EXPECTED


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in ["Log"], [], ["Time", "Component"], [1.5, "Pümp"], [2000.25, 2], [3], [0.5, "?"]:
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    records = read_records(tmp_path / "log.xlsx", NAMES)
    assert (records.times.tolist(), records.causes.tolist()) == EXPECTED


def test_an_empty_cause_is_censored_aloud(read, caplog):
    assert read("time,component\n1,X2\n2,\n3,-\n")[1] == [1, CENSORED, CENSORED]
    assert "row 3 names no component, and was read as censored, as was 1 more" in caplog.text


def test_names_come_before_special_words(read):
    names = "A", "a", "None"
    assert read("time,component\n1,a\n1,A\n1,none\n", names=names)[1] == [1, 0, 2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,component\n1,X2\n\n2,X7\n", "row 4: unknown component 'X7'"),
        ("time,component\n1,0\n", "row 2: unknown component '0'"),
        ("time,component\n1,X2\n-2,X2\n", "row 3: the time -2 is negative"),
        ("time,component\n1e999,X2\n", "row 2: the time inf is not a finite"),
        ("time,component\n,X2\n", "row 2: the time is missing"),
        ("time,component\nsoon,X2\n", "row 2: the time 'soon' is not a number"),
        ("time,component,status\n1,X2,0\n", "row 2: it is marked as censored"),
        ("time,component,status\n1,censored,1\n", "row 2: it is marked as a failure"),
        ("time,component,status\n1,X2,2\n", "row 2: cannot read '2' as status"),
        ("time,component,status,censored\n1,,1,1\n", "row 2: the columns .* disagree"),
        ("time\n1\n2\n", "Without causes the rates are in general not identifiable"),
    ],
)
def test_mistakes_name_the_row(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
