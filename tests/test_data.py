"""Files in and out of xy and n."""
import io
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

POINTS = "7 2\n12 1\n"
NUMBERS = "19\n123\n"


def saved(content, name="in.csv"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


@pytest.mark.parametrize("content", [
    "19\n123", "19\r\n123\r\n", "19\r123\r", "\ufeff19\n123\n", "N\n19\n123\n",
    *("\ufeffn\r\n19\r\n123\r\n".encode(code) for code in ("utf-16-le", "utf-16-be", "utf-32-le")),
    NUMBERS.encode("utf-16-le"), NUMBERS.encode("utf-16-be"),
    "Größe\nn\n19\n123\n".encode("cp1252"),
    "\n\n19\n  \n,,\n123\n\n", "# made today\n19\n# half\n123 # last\n", '"19"\n" 123 "\n',
    " 19\t\n\u00a0123\u00a0\n", "19.0\n123.00\n", "1.900000e+01\n1.230000e+02\n", "0x13\n1_23\n",
    "2024 survey, part 2\n\nid,n,note\n1,19,\"a, \"\"b\"\"\nc\"\n2,123,item #5\n",
    "sep=;\nnote; N \na,b;19\n;123\n", "a b\tn\nc d\t19\n\t123\n", "19,\n123,\n",
    '"","n"\n"1",19\n"2",123\n', "Values of n\nn\n19\n123\n", "x y n\n7 2 19\n12  1  123\n",
], ids=repr)
def test_n_as_people_save_it(graypath, content):
    done = graypath.run("xy", "--input", saved(content))
    assert (done.stdout, done.stderr) == (POINTS, "")


@pytest.mark.parametrize("content", [
    POINTS, "7,2\n12,1\n", "7 ; 2\n12;1\n", "7\t2\n12\t1\n", '"7","2"\n"12", "1"\n',
    "Y,X\n2,7\n1,12\n", "n;y;label;x\n0;2;a;7\n0;1.0;b;12\n", "# y x\n2 7\n1 12\n",
    "My points\n\"x\"\t\"y\"\n7\t2\n\t\n12\t1\n",
], ids=repr)
def test_points_as_people_save_them(graypath, content):
    assert graypath("n", "--input", saved(content)) == NUMBERS


@pytest.mark.parametrize("title", ["My numbers", "value", "Values of n"])
def test_a_title_without_a_header_is_skipped_aloud(graypath, title):
    done = graypath.run("xy", "--input", saved(f"{title}\n{NUMBERS}"))
    assert done.stdout == POINTS
    assert "in.csv:1: note: skipped as a title" in done.stderr


@pytest.mark.parametrize("command, content, line, cause", [
    ("xy", "5\n1,234\n", 2, "ambiguous"), ("xy", "1,234\n", 1, "ambiguous"),
    ("xy", 'n\n"1,234"\n', 2, "ambiguous"), ("xy", "n,\n1,234\n", 2, "ambiguous"),
    ("xy", "1 234\n", 1, "ambiguous"), ("xy", "id;n\n1;1.234\n", 2, "ambiguous"),
    ("xy", "1.84467E+19\n", 1, "rounded"), ("xy", "5\n1E+19\n", 2, "rounded"),
    ("xy", "1.844674407370955162e+19\n", 1, "rounded"), ("xy", "5\r\n\r\n-3\r\n", 3, "negative"),
    ("xy", "12x\n5\n", 1, "not a number"), ("xy", "NaN\n5\n", 1, "not a number"),
    ("xy", "O12\n5\n", 1, "not a number"), ("xy", "5\n#N/A\n", 2, "no N"),
    ("xy", "5\nfive\n", 2, "not a number"), ("xy", "hello\n", 1, "not a number"),
    ("xy", "id,n\n1,\n", 2, "no N"), ("xy", "n,N\n1,2\n", 1, "once"), ("xy", "x\n1\n", 1, "header"),
    ("xy", 'n,note\n1,"open\n2,b\n', 2, "quote"), ("xy", "5\n6\0\n", 2, "NUL"),
    ("xy", "5\n" + " " * 2**20 + "6\n", 2, "1 MiB"),
    ("xy", "5\n".encode("utf-16") + b"6", 2, "cut"),
    ("xy", "id,n\na,1\nTotal,1\n", 3, "totals"), ("xy", "1.2345678901234567e+16", 1, "rounded"),
    ("n", "1 2\n3\n", 2, "no Y"), ("n", "1 2 3\n", 1, "3 fields"), ("n", "1 2.5\n", 1, "whole"),
    ("n", "x,y\n1,234,5\n", 2, "3 fields"), ("n", "1;2\n1,234\n", 2, "ambiguous"),
    ("n", "x,z\n1,2\n", 1, "header"), ("n", "one,2\n1,2\n", 1, "not a number"),
    ("n", "1 2\n1\u00a0234\n", 2, "not a number"),
], ids=lambda value: repr(value)[:30])
def test_a_bad_row_gets_file_line_and_cause(graypath, command, content, line, cause):
    reason = graypath.refuses(command, "--input", saved(content))
    assert f"in.csv:{line}: " in reason and cause in reason


def test_an_exponent_with_every_digit_is_exact(graypath):
    assert graypath("xy", "--input", saved("1.8446744073709551615E+19")) == "0 4294967295\n"


def test_text_has_every_length_of_number(graypath):
    numbers = [10**k + d for k in range(20) for d in (-1, 0, 10**k * 7 // 9)] + [2**64 - 1]
    points = graypath("xy", "--radix=10", *numbers, "--format=csv")
    assert points.startswith("x,y\n0,0\n")
    assert graypath("n", "--radix=10", "--input=-", input=points).split() == list(map(str, numbers))


@pytest.mark.parametrize("radix", [2, 3])
@pytest.mark.parametrize("width", [32, 64])
def test_numpy_loads_every_format(graypath, radix, width):
    start, count = 2**63 + 12345, 70001
    flags = ("--radix", radix, "--width", width)
    span = (*flags, "--start", start, "--count", count)
    want = np.array(graypath.rows("xy", *span, "--kernel=portable"), dtype=np.uint64)
    for name in ("out.npy", "out.raw", "out.csv"):
        graypath("xy", *span, "--output", name)
    assert np.load("out.npy").dtype == f"<u{width // 8}"
    assert np.array_equal(np.load("out.npy"), want)
    assert np.array_equal(np.fromfile("out.raw", f"<u{width // 8}").reshape(-1, 2), want)
    assert np.array_equal(np.loadtxt("out.csv", np.uint64, delimiter=",", skiprows=1), want)

    numbers = np.uint64(start) + np.arange(count, dtype=np.uint64)
    for name in ("out.npy", "out.raw", "out.csv"):
        graypath("n", *flags, "--input", name, "--output=n.npy")
        assert np.array_equal(np.load("n.npy"), numbers)
    piped = graypath("xy", *flags, "--input=-", "--input-format=raw", "--format=npy",
                     input=numbers.astype("<u8").tobytes(), text=False)
    assert np.array_equal(np.load(io.BytesIO(piped)), want)


@pytest.mark.parametrize("dtype", ["u1", "<i2", ">u4", "<i8", ">u8"])
@pytest.mark.parametrize("order", "CF")
def test_any_integer_array_is_read(graypath, dtype, order):
    np.save("in.npy", np.array([[7, 2], [12, 1]] * 9000, dtype, order=order))
    assert graypath("n", "--input=in.npy") == NUMBERS * 9000
    saved(Path("in.npy").read_bytes()[:-1], "cut.npy")
    assert "cut off" in graypath.refuses("n", "--input=cut.npy")
    saved(Path("in.npy").read_bytes() + b"x", "long.npy")
    assert "more data" in graypath.refuses("n", "--input=long.npy")


@pytest.mark.parametrize("array, cause", [
    (np.array([1.0]), "'<f8'"), (np.array([1, -1]), "row 2: the number is negative"),
    (np.zeros((2, 2), "u8"), "shape"), (np.zeros((1, 1, 1), "u8"), "shape"),
    (np.array(["1"]), "dtype"),
])
def test_other_arrays_are_refused(graypath, array, cause):
    np.save("in.npy", array)
    assert cause in graypath.refuses("xy", "--input=in.npy")


def test_empty_input_is_empty_output(graypath):
    assert "no rows" in graypath.run("xy", "--input", saved("n\n"), "--output=out.npy").stderr
    assert np.load("out.npy").shape == (0, 2)


@pytest.mark.parametrize("command, cause", [
    ("xy 7.25", "whole number"), ("xy 2^200", "64 bits"), ("n 2^32 0", "64 bits"),
    ("xy --radix 10 --width 32 1 9e18", "point 2"),
    ("xy --radix 3 --width 32 --start 3^40 --count 1", "--width 32"),
    ("xy --input bad.txt", "bad.txt:2"), ("xy --input bad.raw", "row 2: the data is cut off"),
])
def test_a_failure_leaves_the_old_output(graypath, command, cause):
    saved("1\nx\n", "bad.txt"), saved("123456789", "bad.raw"), saved("good", "out.npy")
    assert cause in graypath.refuses(*command.split(), "--output=out.npy")
    assert Path("out.npy").read_text() == "good"
    assert sorted(os.listdir()) == ["bad.raw", "bad.txt", "out.npy"]


def test_a_full_disk_leaves_the_old_output(graypath):
    saved("good", "out.txt")
    assert "cannot write out.txt" in graypath.refuses(
        "xy", "--count=1e6", "--output=out.txt",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
    assert Path("out.txt").read_text() == "good" and os.listdir() == ["out.txt"]
    assert "No space left" in graypath.refuses("xy", 1, "--output=/dev/full")


def test_a_signal_leaves_the_old_output(graypath):
    saved("good", "out.txt")
    with subprocess.Popen(graypath.argv("xy", "--input=-", "--output=out.txt"),
                          stdin=subprocess.PIPE) as process:
        process.stdin.write(b"12345\n")
        process.stdin.flush()
        while process.poll() is None and not any(
                file.stat().st_size for file in Path().glob("out.txt.*")):
            time.sleep(0.01)
        process.terminate()
        assert process.wait() == -signal.SIGTERM
    assert Path("out.txt").read_text() == "good" and os.listdir() == ["out.txt"]


def test_output_may_replace_its_input_and_keeps_links_and_modes(graypath):
    os.chmod(saved(NUMBERS, "real.txt"), 0o640)
    os.symlink("real.txt", "link.txt")
    graypath("xy", "--input=link.txt", "--output=link.txt")
    assert Path("real.txt").read_text() == POINTS and Path("link.txt").is_symlink()
    assert os.stat("real.txt").st_mode & 0o777 == 0o640
