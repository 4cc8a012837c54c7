"""Files in and out of xy and n."""
import io
from decimal import Decimal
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
    "7|2\n12 | 1\n", "y|a,b|x\n2|c;d|7\n||\n1||12\n", "pos_y|pos_x\n2|7\n1|12\n",
    "# y x\n2|7\n1|12\n", "| y | x |\n|--:|--:|\n| 2 | 7 |\n| 1 | 12 |\n",
    " x  | y\n----+---\n  7 | 2\n 12 | 1\n", "7 2 # a|b, c\n12 1\n",
    "#TODO\n7,2\n#TODO\n###\n#X,Y\n#POS_X,POS_Y\n#why?\n12,1\n", "id,x,y\n#N/A,7,2\n#REF!,12,1\n",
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


@pytest.mark.parametrize("content", [
    # An index without a name, as pandas writes it
    "\tx\ty\tz\n0\t3\t4\t\n", "\tx\ty\n0\t3\t4\n", "\t\ty\tx\n0\t1\t4\t3\n", "\tx\ty\n\t3\t4\n",
    ",x,y,z\n0,3,4,\n", ";;y;x\n0;1;4;3\n", '"" "x" "y"\n"1" 3 4\n', "\tpos_x\tpos_y\n0\t3\t4\n",
    # A header that is only indented
    "\tx\ty\n3\t4\n", "\ty\tx\n4\t3\n", "\tx,y\n3,4\n", "  x  y\n  3  4\n",
    # R's row names, and their lookalikes
    '"x" "y"\n"1" 3 4\n', '"y","x"\n"a b",4,3\n', '"x"\t"y"\t"z"\n"1"\t3\t4\t\n',
    '"id" "x" "y"\n"1" 9 3 4\n', '"x","y"\n"3","4",\n', '"id","x","y","z"\n"a",3,4,5,\n',
    '"pos_y" "pos_x"\n"1" 4 3\n',
    # Headers in comments, and comments that are none
    "# id x y\n0 3 4\n", "# x, y\n3 4\n", "# y, x\n4 3\n", "# y x\n4,3\n", "#,x,y\n1,3,4\n",
    "#\tx\ty\n3\t4\n", "# columns: y, x\n4 3\n", "# id y x\n# x and y\n0 4 3\n", "# x,y,n\n3,4\n",
    "# x y plane\n3 4\n", "# y x\nx,y\n3,4\n", "# y [px], x [px]\n4,3\n", "# y (m) x (m)\n4 3\n",
    # Longer names
    "y_pos,x_pos\n4,3\n", "x_pos,y_pos\n3,4\n", "Y (m);X (m)\n4;3\n", "id,pos_y,pos_x\n0,4,3\n",
    "posY\tposX\n4\t3\n", "ycoord xcoord\n4 3\n", "y1,x1\n4,3\n", "y [px] x [px]\n4 3\n",
    "Survey\nCentroid Y,Centroid X\n4,3\n", "x_err,y_err,y,x\n1,1,4,3\n",
], ids=repr)
def test_a_header_finds_its_columns(graypath, content):
    done = graypath.run("n", "--input", saved(content))
    assert (done.stdout, done.stderr) == ("55\n", "")


@pytest.mark.parametrize("content, cause", [
    ("y_up,x_right\n4,3\n", "Y before X"), ("x,y_err\n3,4\n", "header"),
    ("\tx\ty\tz\n0\t3\t4\n", "unclear"), ('"id","x","y","z"\n"1",9,3,4,\n', "unclear"),
    ("# id x y\n# id y x\n0 3 4\n", "different orders"), ("# x and y\n0 3 4\n", "3 fields"),
    ("x y\n1 3 4\n", "3 fields"), ('"x","y"\n"3","4","5"\n', "3 fields"),
], ids=repr)
def test_a_header_in_doubt_is_refused(graypath, content, cause):
    assert cause in graypath.refuses("n", "--input", saved(content))


@pytest.mark.parametrize("content, line, note", [
    ("x,y\n3,4\n,\n12,1\n", 3, "empty cells"), ("x\ty\n\t\n3\t4\n12\t1\n", 2, "empty cells"),
    (";\n3;4\n12;1\n", 1, "empty cells"), ("3\t4\n\t\n12\t1\n", 2, "empty cells"),
    ("id,x,y\n#1,5,6\nA,3,4\nB,12,1\n", 2, "comment"),
    ("id,x,y\n#AB1,5,6\nA,3,4\nB,12,1\n", 2, "comment"), ("#Error,5\n3,4\n12,1\n", 1, "comment"),
    ("id,x,y\n#1,#NV,6\nA,3,4\nB,12,1\n", 2, "comment"),
    ("# id x y\n#1 5 6\nA 3 4\nB 12 1\n", 2, "comment"),
    *((f"x,y\n3,4\n{line}\n12,1\n", 3, "comment") for line in (
        "#NV", "#Error,unknown", "#NV, unknown", "#error,", "#Not available, 5", "#I/O test")),
    *((f"3 4\n{line}\n12 1\n", 2, "comment") for line in (
        "#Error 5", "#NV k.A.", "#NV 5 Bemerkung", "#غير متاح 5", "#I/O test", "#\t5\t6")),
    ("#I/O test\n3 4\n12 1\n", 1, "comment"), ("#LON,LAT\n3,4\n12,1\n", 1, "comment"),
    ("id,x,y\n#NV,3,4\nB,12,1\n", 2, "read as a row"),
    ('Sizes, "5 inch\nx,y\n3,4\n12,1\n', 1, "title"),
    ('"My title\n\n"y","x"\n4,3\n1,12\n', 1, "title"),
    ("# y is up, x is right\n3,4\n12,1\n", 1, "X, then Y"),
], ids=repr)
def test_a_line_that_may_matter_is_skipped_aloud(graypath, content, line, note):
    done = graypath.run("n", "--input", saved(content))
    assert done.stdout == "55\n123\n" and done.stderr.count("\n") == 1
    assert f"in.csv:{line}: note: " in done.stderr and note in done.stderr


ERROR_CELLS = ["#N/A", "#NV", "#SPILL!", "#VALEUR!", "#NOM?", "#DIV/0!", "#¡VALOR!", "#HIÁNYZIK",
               "#GETTING_DATA", "#Н/Д", "#ЗНАЧ!", "#ОЖИДАНИЕ_ДАННЫХ", "#Δ/Υ", "#溢出!", "#スピル！",
               "#Name?", "#n/a", "#VALEUR !", "#NOM\u00a0?", "###", "#" * 26, "#" * 255, "Err:502"]


@pytest.mark.parametrize("cell", ERROR_CELLS, ids=lambda cell: ascii(cell[:12]))
def test_an_error_cell_stops_the_command(graypath, cell):
    for command, content, line in [
            ("n", "x;y\n1;2\n@;5\n3;4\n", 3), ("n", "x,y\n@,@\n3,4\n", 2), ("n", "@,@\n3,4\n", 1),
            ("n", "1 2\n@ 5\n", 2), ("n", "1\t2\n@\t\n", 2), ("n", "x|y\n1|2\n@|NaN\n", 3),
            ("n", "id\tx\ty\n\t@\t5\n", 2), ("n", "id,x,y\n@,@,5\n", 2),
            ("n", "id;pos_x;pos_y\na;@;@\nb;1;2\n", 2), ("n", "# x y\n@ 5\n1 2\n", 2),
            ("xy", "5\n# checked\n@\n6\n", 3), ("xy", "n\n@\n6\n", 2),
            ("xy", "n,name\n5,a\n@,b c\n", 3)]:
        text = content.replace("@", cell)
        assert f"in.csv:{line}: " in graypath.refuses(command, "--input", saved(text)), text


@pytest.mark.parametrize("row", [
    "#Fehler;5", "#错误;5", "#;5", "#SPILL!", "#REF!;a;b", "#N/A Invalid Security;5", '"#NV";5',
    "#ЗНАЧ!;5".encode("cp1251"), "#Н/Д;".encode("cp1251"), "#ΟΝΟΜΑ;", "5;#NV",
    "#오류;#오류", "#Error;#Error", "#Error;", "#שגיאה;", "#خطأ;#خطأ", "#غير متاح;5", "#NV;k.A.",
    "#NV;FALSCH;3", "#n/a;unknown", "#NV;5;Bemerkung", "#Error;5;Bemerkung", "#Not available;5",
    "#Name?", "##;##", "#" * 40 + ";5",
], ids=ascii)
def test_a_row_shows_an_error_cell_for_what_it_is(graypath, row):
    content = b"x;y\n1;2\n" + (row if isinstance(row, bytes) else row.encode())
    reason = graypath.refuses("n", "--input", saved(content))
    assert "in.csv:3: the row has no" in reason


@pytest.mark.parametrize("comment", [
    "# checked", "#todo", "#", "##", "#" * 40, "### Part 2 ###", "#TODO: check", "#TODO check, 2",
    "#NOTE! check this", "#!/usr/bin/env graypath", "#seed 42", "#COUNT=2", "#data/a.csv", "#3,4",
    "#проверено", "#备注", "# 5", '# a, "b', "#todo,", "# #NV", "#3,#N/A",
], ids=ascii)
def test_a_comment_stays_one(graypath, comment):
    for command, content, want in [("n", "@\n7 2\n@\n12 1\n", NUMBERS),
                                   ("n", "@\nx,y\n@\n7,2\n@\n12,1\n", NUMBERS),
                                   ("xy", "@\n19\n@\n123\n", POINTS),
                                   ("xy", "n\n@\n19\n@\n123\n", POINTS)]:
        text = content.replace("@", comment)
        assert graypath(command, "--input", saved(text)) == want, text


@pytest.mark.parametrize("comment", [
    "# checked", "#todo", "#", "##", "#TODO: check", "#todo, then check", "#Checked by Ann",
    "#TODO check this too", "#Is this right?", "#\tsee above", "#3,4", "#seed 42",
], ids=ascii)
def test_a_plain_comment_is_silent(graypath, comment):
    for command, content in [("n", "@\n7 2\n@\n"), ("n", "@\nx,y\n@\n7,2\n@\n"),
                             ("xy", "@\n19\n@\n"), ("xy", "n\n@\n19\n@\n")]:
        done = graypath.run(command, "--input", saved(content.replace("@", comment)))
        assert (done.returncode, done.stderr) == (0, ""), content


@pytest.mark.parametrize("header", ["#x,y", "#X,Y", "#POS_X,POS_Y"])
def test_a_header_in_a_comment_may_come_again(graypath, header):
    done = graypath.run("n", "--input", saved(f"{header}\n7,2\n{header}\n12,1\n"))
    assert (done.stdout, done.stderr) == (NUMBERS, "")


@pytest.mark.parametrize("content, line", [
    ("#DATA\n19\n123\n", 1), ("#INDEX\nn\n19\n123\n", 1), ("##########\n19\n123\n", 1),
    ("# n\n#####\n19\n123\n", 2), ("19\n#Error\n123\n", 2), ("19\n#غير متاح\n123\n", 2),
    ("19\n" + "#" * 40 + "\n123\n", 2),
], ids=ascii)
def test_a_doubtful_line_of_one_column_is_skipped_aloud(graypath, content, line):
    done = graypath.run("xy", "--input", saved(content))
    assert done.stdout == POINTS and f"in.csv:{line}: note: " in done.stderr


@pytest.mark.parametrize("command, content, line", [
    ("xy", "#N/A\n6\n", 1), ("xy", "#Name?\n6\n", 1), ("xy", "#N/A Invalid Security\n6\n", 1),
    ("n", "#Error;#Error\n3;4\n", 1), ("n", "x;y;z\n1;2;3\n#NV;FALSCH;3\n", 3),
    ("n", "id,x,y\n#Error,#Error,#Error\n", 2), ("n", "1 2\n#Error #Error\n", 2),
    ("n", "1\t2\n#غير متاح\t5\n", 2), ("xy", "n,flag\n1,Y\n#NV,N\n", 3),
], ids=ascii)
def test_an_error_cell_stops_any_layout(graypath, command, content, line):
    assert f"in.csv:{line}: " in graypath.refuses(command, "--input", saved(content))


@pytest.mark.parametrize("content", [
    "7\t2\t# a|b\n12\t1\n", "7 2 #a|b\n12 1\n", "7 2 #|x|\n12 1\n", "7,2,#a;b\n12,1\n",
    '7,2 #a,"b\n12,1\n', '# x y\n7 2 # a, "b\n12 1\n', 'x,y,z\n7,2 # a,"b\n12,1,c # d,"e\n',
], ids=repr)
def test_a_trailing_comment_may_hold_anything(graypath, content):
    done = graypath.run("n", "--input", saved(content))
    assert (done.stdout, done.stderr) == (NUMBERS, "")


@pytest.mark.parametrize("content", [
    '"y\n(px)","x\n(px)"\n2,1\n', 'x,y,"a\nb"\n1,2,3\n', '"a\r\n\r\n# b";"y\r\n";x\r\n3;2;1\r\n',
    '"y\n(px)" "x\n(px)"\n2 1\n', 'x y "a\nb"\n1 2 3\n', '"My\n3,4\ntitle",\ny,x\n2,1\n',
    'id,pos_y,pos_x\n"a\n""b""\n",2,1\n', 'a,x,b,y\n"5\n6",1,"7\n8",2\n', '"1\n",2\n',
    'x,y,a,b\n1,2,#N/A,"c\n3,4"\n', '"y" "x"\n"a\nb" 2 1\n', 'x;y;"a,"\n1;2;5" disk\n',
    'Survey "north\nx,y\n1,2\n', '1 2 # a, "b\n', 'x\ty\ta\n1\t2\tb,"c\n',
    'x,y,addr,note\n1,2,Apt # 4,"a\n3,4,b"\n', 'x,y,Item # 1,"a\nb"\n1,2,3,4\n',
    'Item # 1,"a\nb",x,y\nApt # 4,"c\nd",1,2\n', 'pos_x\tpos_y\ta\tb\n1\t2\tApt # 4\t"a\n3\t4"\n',
], ids=repr)
def test_a_quoted_cell_may_hold_line_breaks(graypath, content):
    for encoding in ("utf-8", "utf-16"):
        done = graypath.run("n", "--input", saved(content.encode(encoding)))
        assert (done.stdout, done.stderr) == ("13\n", "")


@pytest.mark.parametrize("content, line, cause", [
    ('"x,y\n1,2\n', 1, "quote"), ('x,y,"a\n' + "1,2,3\n" * 1001 + '"', 1, "1000 lines"),
    ('x,y,a\n1,2,"' + ("b" * 9999 + "\n") * 200 + '"', 2, "1 MiB"),
    ('x,y,a\n1,2,"b\n3,4,"c"\n', 2, "quote"), ('x,y\n"1\n2",3\n', 2, "'1 2'"),
    ('x,y,"a\nb"\n1,2,"c\nd"\n3,,"e\nf"\n', 5, "no Y"), ('x,y,a\n1,2,"b\n\0"', 3, "NUL"),
], ids=lambda value: repr(value)[:30])
def test_a_bad_row_of_several_lines_is_named_by_its_first(graypath, content, line, cause):
    reason = graypath.refuses("n", "--input", saved(content))
    assert f"in.csv:{line}: " in reason and cause in reason


def test_many_skipped_rows_are_counted(graypath):
    notes = graypath.run("xy", "--input", saved("n\n5\n" + '""\n' * 500)).stderr.splitlines()
    assert len(notes) == 11 and "500 such lines" in notes[-1]


@pytest.mark.parametrize("content, n", [
    ("n\n1e+05\n", 10**5), ("2.5e+07", 25 * 10**6), ("1e+14", 10**14), ('"n"\n"1" 1e+05\n', 10**5),
    ("9007199254740991.0", 2**53 - 1), ("9007199254740993.0", 2**53 + 1),
    ("9007199254740992", 2**53), ("18446744073709551615.0", 2**64 - 1),
], ids=repr)
def test_a_number_that_nothing_rounded_is_read(graypath, content, n):
    assert graypath("xy", "--input", saved(content)) == graypath("xy", n)


@pytest.mark.parametrize("cell", [
    "1e+15", "1E+11", "1.23457E+11", "1.23457e+11", "1.2346e+06", "1.00e+09", "9007199254740992.0",
    "9007199254740994.00", "18446744073709551616.0", "18446744073709552000.0"])
def test_a_number_that_may_be_rounded_is_refused_only_in_a_file(graypath, cell):
    assert "rounded" in graypath.refuses("xy", "--input", saved(cell))
    assert graypath("xy", cell) == graypath("xy", int(Decimal(cell)))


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


@pytest.mark.parametrize("dtype", ["u1", "<i2", ">u4", "<i8", ">u8", "<f2", ">f4", "<f8"])
@pytest.mark.parametrize("order", "CF")
def test_any_array_of_whole_numbers_is_read(graypath, dtype, order):
    np.save("in.npy", np.array([[7, 2], [12, 1]] * 9000, dtype, order=order))
    assert graypath("n", "--input=in.npy") == NUMBERS * 9000
    saved(Path("in.npy").read_bytes()[:-1], "cut.npy")
    assert "cut off" in graypath.refuses("n", "--input=cut.npy")
    saved(Path("in.npy").read_bytes() + b"x", "long.npy")
    assert "more data" in graypath.refuses("n", "--input=long.npy")


@pytest.mark.parametrize("array, cause", [
    (np.array([1j]), "'<c16' holds complex"), (np.array([1, -1]), "row 2: the number is negative"),
    (np.zeros((2, 2), "u8"), "shape is (2, 2)"), (np.zeros((1, 1, 1), "u8"), "shape is (1, 1, 1)"),
    (np.zeros((1, 5), "u8"), "transpose"), (np.array(["1"]), "strings"),
    (np.array([True]), "booleans"), (np.array([2**70]), "Python objects"),
    (np.zeros(1, "<M8[ns]"), "'<M8[ns]' holds dates"), (np.zeros(1, "V8"), "neither"),
    (np.zeros(1, [("shape", "u8"), ("n", "u8")]), "structured"),
    (np.zeros(1, [(f"field {i}", "u8") for i in range(400)]), "structured"),
])
def test_other_arrays_are_refused(graypath, array, cause):
    np.save("in.npy", array)
    assert cause in graypath.refuses("xy", "--input=in.npy")


def test_a_damaged_array_is_refused(graypath):
    np.save("in.npy", [19])
    good = Path("in.npy").read_bytes()
    for content, cause in [(b"", "empty"), (b"19\n", "lacks the header"), (good[:8], "cut off"),
                           (good[:40], "cut off"), (good.replace(b"Y\1", b"Y\4"), "version 4"),
                           (good.replace(b"descr", b"     "), "no dtype"),
                           (good.replace(b"(1,)", b"(-1)"), "shape is impossible")]:
        assert cause in graypath.refuses("xy", "--input", saved(content, "in.npy"))


@pytest.mark.parametrize("dtype, bits", [("<f2", 11), ("<f4", 24), (">f8", 53)])
def test_a_float_is_read_only_where_it_is_exact(graypath, dtype, bits):
    whole = [2**k + d for k in range(bits) for d in (-1, 0)] + [2**bits - 1]
    np.save("in.npy", np.array([-0.0, *whole], dtype))
    assert graypath("xy", "--input=in.npy") == graypath("xy", 0, *whole)
    for value, cause in [(2**bits, "rounded"), (np.nan, "NaN"), (np.inf, "infinite"),
                         (-1, "negative"), (0.5, "whole"), (2**(bits - 1) - 0.5, "whole"),
                         (np.finfo(dtype).tiny / 2, "whole")]:
        np.save("in.npy", np.array([1, value], dtype))
        reason = graypath.refuses("xy", "--input=in.npy")
        assert "row 2" in reason and cause in reason


def test_empty_input_is_empty_output(graypath):
    assert "no rows" in graypath.run("xy", "--input", saved("n\n"), "--output=out.npy").stderr
    assert np.load("out.npy").shape == (0, 2)
