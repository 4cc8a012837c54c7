"""gzip both ways, and the kinds of file that are refused by name."""
import bz2
import gzip
import io
import json
import lzma
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
from conftest import DATA
from test_data import NUMBERS, POINTS, saved

PACKED = gzip.compress(NUMBERS.encode())


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def unpacked(name):
    return gzip.decompress(Path(name).read_bytes())


@pytest.mark.parametrize("extension", ["txt", "tsv", "csv", "npy", "raw"])
def test_every_format_goes_through_gzip_and_back(graypath, extension):
    name = f"p.{extension}"
    numbers = "".join(f"{n * 0x9E3779B97F4A7C15 % 2**64}\n" for n in range(40000))
    for output in (name, f"{name}.gz"):
        graypath("xy", "--input=-", "--output", output, input=numbers)
    assert unpacked(f"{name}.gz") == Path(name).read_bytes()
    assert graypath("n", f"--input={name}.gz") == numbers
    flags = ["--input-format=raw"] if extension == "raw" else []
    assert graypath("n", "--input=-", *flags, input=Path(f"{name}.gz").read_bytes(),
                    text=False) == numbers.encode()


def test_a_picture_and_nothing_at_all_are_compressed(graypath):
    graypath("draw", "--output=p.svg.gz")
    assert unpacked("p.svg.gz").decode() == graypath("draw", "--format=svg")
    graypath("xy", "--count=0", "--output=empty.gz")
    assert Path("empty.gz").stat().st_size > 0 and unpacked("empty.gz") == b""


@pytest.mark.parametrize("content", [
    PACKED, PACKED + bytes(512), gzip.compress(NUMBERS.encode("utf-16")),
    b"".join(map(gzip.compress, [b"19\n1", b"", b"23\n"])), gzip.compress(npy([19, 123])),
], ids=["plain", "padded", "UTF-16", "members", "npy"])
def test_gzip_is_known_by_its_content(graypath, content):
    assert graypath("xy", "--input", saved(content, "in")) == POINTS


def test_plain_text_under_a_gzip_name_is_read(graypath):
    assert graypath("xy", "--input", saved(NUMBERS, "in.raw.gz")) == POINTS


@pytest.mark.parametrize("name, content", [
    ("in.gz", NUMBERS.encode()), ("in.npy.gz", npy([19, 123])), ("in.raw.gz", bytes(16)),
], ids=["text", "npy", "raw"])
def test_a_bad_stream_is_an_error(graypath, name, content):
    packed = gzip.compress(content)
    cases = [(packed[:size], "cut off") for size in (2, 9, 12, -9, -8, -1)]
    cases += [(packed + packed[:5], "cut off"), (packed + b"rubbish", "other data"),
              (packed[:-8] + bytes([packed[-8] ^ 1]) + packed[-7:], "damaged")]
    for bad, cause in cases:
        assert cause in graypath.refuses("xy", "--input", saved(bad, name), "--output=out")
        assert not Path("out").exists()


@pytest.mark.parametrize("wrap", [bytes, gzip.compress])
def test_fortran_order_needs_no_seekable_file(graypath, wrap):
    content = wrap(npy(np.array([[7, 2], [12, 1]] * 9000, order="F")))
    assert graypath("n", "--input=-", input=content, text=False).decode() == NUMBERS * 9000
    assert graypath("n", "--input", saved(content, "in.npy.gz")) == NUMBERS * 9000


@pytest.mark.parametrize("first", [0x8B1F, 0x088B1F, 0x08088B1F, 0x04034B50, 0x5A587A37FD])
@pytest.mark.parametrize("count", [1, 2, 9000])
def test_raw_numbers_may_begin_as_a_packed_file_does(graypath, first, count):
    raw = np.arange(first, first + count, dtype="<u8").tobytes()
    points = graypath("xy", "--start", first, "--count", count)
    assert graypath("xy", "--input", saved(raw, "in.raw")) == points
    assert graypath("xy", "--input", saved(raw, "in"), "--input-format=raw") == points


def test_short_raw_gzip_needs_no_name(graypath):
    packed = gzip.compress(np.array([19, 123], "<u8").tobytes())
    assert graypath("xy", "--input", saved(packed, "in"), "--input-format=raw") == POINTS


def test_other_kinds_are_refused_by_name_with_advice(graypath):
    np.savez("in.npz", [19])
    for name in ("in.zip", "in.xlsx"):
        with zipfile.ZipFile(name, "w") as archive:
            archive.writestr("numbers", NUMBERS)
    with tarfile.open("in.tar.gz", "w:gz") as archive:
        archive.add(saved(NUMBERS))
    saved(lzma.compress(NUMBERS.encode()), "in.raw.xz")
    saved(bz2.compress(NUMBERS.encode()), "in")
    for name, advice in [("in.npz", "numpy.save"), ("in.zip", "unzip"), ("in.xlsx", "as CSV"),
                         ("in.tar.gz", "tar archive"), ("in.raw.xz", "xz -dc"), ("in", "bzip2 -d")]:
        reason = graypath.refuses("xy", "--input", name)
        assert advice in reason and "--input-format" not in reason
    assert "xz -dc" in graypath.refuses("xy", "--input=in.raw.xz", "--input-format=raw")


STORED = DATA / "version-1"
STORED_JOB = ("verify", "--count=2^20", "--kernel=scalar", "--workload=range")
STORED_DIGEST = "e4ff3f1c4086cec2fa6b9218d29abbd3"


def test_merge_reads_gzipped_shards(graypath):
    first, second = ((STORED / f"shard-{i}.json").read_bytes() for i in (1, 2))
    packed = gzip.compress(first)
    merged = graypath("merge", saved(packed, "1.json.gz"), "-", "--json",
                      input=gzip.compress(second), text=False)
    assert json.loads(merged)["digest"] == STORED_DIGEST
    for content, cause in [(packed[:-1], "cut off"), (packed[:-8] + bytes(8), "damaged"),
                           (gzip.compress(first + b" " * 2**20), "too large"),
                           (lzma.compress(first), "xz data")]:
        assert cause in graypath.refuses("merge", saved(content, "bad"))


def test_a_state_is_gzipped_if_its_name_says_so(graypath):
    job = ("verify", "--count=5000", "--state=s.json.gz")
    digest = graypath.json(*job)["digest"]
    assert json.loads(unpacked("s.json.gz"))["digest"] == digest
    assert "resuming" in graypath.run(*job, "--expect", digest).stderr


@pytest.mark.parametrize("name, unpack", [
    ("s.json.gz", gzip.decompress), ("s.json.xz", bytes), ("s.csv", bytes), ("-", bytes)])
def test_a_plain_state_resumes_under_any_name(graypath, name, unpack):
    saved((STORED / "state.json").read_bytes(), name)
    assert "resuming" in graypath.run(*STORED_JOB, "--state", name).stderr
    assert json.loads(unpack(Path(name).read_bytes()))["digest"] == STORED_DIGEST


@pytest.mark.parametrize("name", ["s.json.xz", "s.csv", "s.npy.gz", "s.zip"])
def test_a_new_state_may_not_promise_another_format(graypath, name):
    assert "promises" in graypath.refuses(*STORED_JOB, "--state", name)
    assert not Path(name).exists()
