import contextlib
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app import logged_data
from app.errors import InputError
from app.logged_data import Wanted, parse_log, read_log

WANTED = (
    Wanted("PIC402", "LP pressure", "bar", (0, 2.5), required=True),
    Wanted("TI411", "HP stage 2", "°C", (0, 200), required=False),
)
PLAIN = "time_s,PIC402.PV,TI411.PV\n0,1.028,143.2\n600,1.031,\n1200,1.5,141\n"
VALUES = [[1.028, 143.2], [1.031, np.nan], [1.5, 141]]
GERMAN = PLAIN.replace(",", ";").replace(".0", ",0").replace(".2", ",2").replace(".5", ",5")


def parse(text, encoding="utf-8"):
    return parse_log(text.encode(encoding), WANTED, "log.csv")


def with_times(*times, heading="time", text=PLAIN, delimiter=","):
    rows = zip((heading, *times), text.splitlines(), strict=True)
    return "\n".join(time + delimiter + row.partition(delimiter)[2] for time, row in rows)


SAME = {
    "plain": PLAIN,
    "semicolons and decimal commas": GERMAN,
    "tabs": GERMAN.replace(";", "\t"),
    "quoted decimal commas": "\n".join('"' + row.replace(";", '","') + '"' for row in GERMAN.split()),
    "title and separator hint": 'sep=;\n"Säule 4; TI411 recalibrated";;\n;;\n' + GERMAN,
    "blank rows and Windows line ends": PLAIN.replace("\n", "\r\n,,\r\n\r\n"),
    "any order and case": "ti411.pv, Note , Pic402,TIME_S\n143.2,a,1.028,0\n,,1.031,600\n141,b,1.5,1200",
    "units in the header": PLAIN.replace("402.PV", "402.PV (bar)").replace("411.PV", "411 [°C]"),
    "a row of units": PLAIN.replace("PV\n", "PV\ns,bar,°C\n"),
    "a footer": PLAIN + "End of report\n",
    "a row of averages": PLAIN + "Average,1.2,142\n",
    "dotted dates": with_times("01.02.2025 23:50", "02.02.2025 00:00", "2.2.2025 00:10:00"),
    "words for a gap": PLAIN.replace("1.031,", "1.031,#N/A"),
    "a trimmed row": PLAIN.replace("1.031,", "1.031"),
    "newest first": "\n".join([PLAIN.split()[0], *PLAIN.split()[:0:-1]]),
    "a repeated row": PLAIN + "1200,1.5,141\n",
    "minutes": with_times("0", "10", "20", heading="Time (min)"),
    "elapsed time": with_times("0:00:00", "00:10:00", "00:20:00"),
    "grouped seconds": with_times("0", "600", "1.200", text=GERMAN, delimiter=";"),
    "timestamps": with_times(
        "2025-12-31T23:50:00", "2026-01-01 0:00", "2026-01-01 00:10:00.000", heading="When"
    ),
    "a change of clocks": with_times("2025-10-26T02:55+02:00", "2025-10-26T02:05+01:00", "2025-10-26T01:15Z"),
    "date and time": with_times(
        "2025-01-31,23:50", "2025-02-01,00:00", "2025-02-01,00:10", heading="Date,Time"
    ),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", SAME)
def test_every_way_of_saving_gives_the_same_log(form, encoding):
    log = parse(SAME[form], encoding)
    assert (log.times - log.times[0]).tolist() == [0, 600, 1200]
    np.testing.assert_array_equal(log.values, VALUES)
    assert not log.notes


def test_timestamps_keep_their_origin():
    assert parse(SAME["timestamps"]).origin == datetime(2025, 12, 31, 23, 50)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("a,b\n1,2", "no row names the columns.*PIC402.PV"),
        (PLAIN.split()[0], "no rows below the header"),
        (PLAIN.replace("PIC402", "PIC403"), r"row 1: no column for PIC402.PV \(LP pressure, bar\)"),
        (PLAIN.replace("TI411.PV", "pic402"), "columns 2 and 3 are both PIC402.PV"),
        (PLAIN.replace("time_s", "n"), "no column of times"),
        ("time,timestamp,PIC402\n1,2,1", 'both "time" and "timestamp"'),
        (PLAIN.replace("402.PV", "402.PV (kPa)"), 'PIC402.PV is given in "kpa", but must be in bar'),
        (PLAIN.replace("PV\n", "PV\ns,bar,K\n"), 'row 2: TI411.PV is given in "k"'),
        (PLAIN.replace(",14", ",41"), "row 2: TI411.PV is 413.2, outside 0 to 200 °C"),
        ("Title\n\n" + PLAIN.replace("1.031", "1.o31"), 'row 5: column "PIC402.PV": "1.o31" is not a number'),
        (PLAIN.replace("1.031", "inf"), '"inf" is not a number'),
        (PLAIN.replace("1.028", "1,028"), "row 2: it has 4 cells, but the header has 3"),
        (PLAIN.replace("600,", ","), 'row 3: column "time_s": it is empty'),
        (PLAIN.replace("600,", "0,"), "row 3: it has the same time as row 2"),
        (PLAIN + "900,1,1\n1800,1,1", "row 5: its time is out of order after row 4"),
        (PLAIN.replace("143.2", '"143.2'), "row 2: a quotation mark is not closed"),
        (with_times(*["01/02/2025 10:00"] * 3), "row 2.*the day or the month first"),
        (with_times("2025-01-01 10:00", "2025-01-01 10:10Z", "1"), "row 3.*with a time zone, but the first"),
        (with_times("2025-02-30 10:00", "1", "2"), "row 2.*not a valid time"),
        ("time,PIC402\n0,\n1,bad", r"PIC402.PV \(LP pressure\) has no readings"),
        ("PK\x03\x04", "save the sheet as CSV"),
    ],
)
def test_what_is_missing_or_ambiguous_is_named(text, message):
    with pytest.raises(InputError, match=f"^log.csv: .*{message}"):
        parse(text)


def test_what_is_left_out_is_reported():
    assert parse("time,PIC402\n0,1").notes == ("There is no column for TI411.PV (HP stage 2).",)
    log = parse(PLAIN.replace("1.031", "-9999"))
    assert np.isnan(log.values[1, 0]) and "PIC402.PV is outside 0 to 2.5 bar in row 3" in log.notes[0]


def test_a_missing_or_oversized_file_is_refused(tmp_path, monkeypatch):
    path = tmp_path / "log.csv"
    with pytest.raises(InputError, match="cannot read"):
        read_log(path, WANTED)
    path.write_text(PLAIN)
    monkeypatch.setattr(logged_data, "LARGEST_BYTES", 10)
    with pytest.raises(InputError, match="larger than"):
        read_log(path, WANTED)


SPLICES = st.one_of(
    st.binary(max_size=4),
    st.text(max_size=4).map(str.encode),
    st.text('0123456789,.;:"\t\n-+TZe( )', max_size=6).map(str.encode),
)


@settings(max_examples=400, deadline=None)
@given(
    st.sampled_from(list(SAME.values())), st.lists(st.tuples(st.integers(0, 150), st.integers(0, 9), SPLICES))
)
def test_a_damaged_file_gives_a_sound_log_or_a_message(text, edits):
    data = text.encode()
    for place, removed, inserted in edits[:3]:
        data = data[:place] + inserted + data[place + removed :]
    with contextlib.suppress(InputError):
        log = parse_log(data, WANTED, "log.csv")
        assert log.values.shape == (len(log.times), 2)
        assert np.all(np.diff(log.times) > 0) and not np.isinf(log.values).any()
