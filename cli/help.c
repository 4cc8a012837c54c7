#include "cli/cli.h"

#include <stdio.h>
#include <string.h>

static const char overview[] =
    "graypath maps N to a point X,Y on the Gray code path, and cross-checks and times the\n"
    "kernels: the implementations that do so. The default, auto, picks one for each call.\n"
    "\n"
    "usage: graypath COMMAND [OPTIONS]      graypath COMMAND --help      graypath --version\n"
    "\n"
    "  kernels   list the kernels, and show what auto picks and why\n"
    "  xy, n     convert N to X Y, and back\n"
    "  verify    hash every kernel's output over a range, and compare\n"
    "  merge     combine the results of verify --shard\n"
    "  stress    test the kernels on edge cases and bad arguments, then on random calls\n"
    "  soak      test the machine: load each CPU with the kernels, and name a faulty CPU\n"
    "  bench     rank the kernels, and compare them with other code and with memcpy\n"
    "  try       compile your own kernel, check it and rank it\n"
    "  tune      measure this machine, and save the choices for auto\n"
    "  compare   check two builds of the library, and time one against the other\n"
    "  draw      draw the path as text or SVG\n"
    "  rect-to-n-runs   list the runs of consecutive N in a rectangle, or a few that cover it\n"
    "  n-start, level-to-n-range, n-to-level, dxdy, turn, rect-to-n-range, to-gray, from-gray\n"
    "\n"
    "examples:\n"
    "  graypath xy 123                          prints 12 1\n"
    "  graypath xy --radix 3 --count 1e6 --output peano.npy\n"
    "  graypath try mine.c\n"
    "  graypath verify --start 0 --count 2^32\n"
    "  graypath bench --kernel avx2,portable --workload range\n";

static const char shared[] =
    "\n"
    "shared options:\n"
    "  --radix R        2 to 2^32-1 (default 2)\n"
    "  --apply-type A   TsF (default), Ts, Fs, FsT, sT or sF: the steps from N to X,Y, where\n"
    "                   T is to Gray code, F is from it, and s splits the digits\n"
    "  --gray-type G    reflected (default) or modular\n"
    "  --kernel K       auto or a kernel; verify, stress, soak, bench and tune take a comma list\n"
    "  --threads T      0 to 1024; 0 is OMP_NUM_THREADS, or else the usable CPUs\n"
    "\n"
    "Whole numbers may be written 4096, 0x1000, 2^12, 2^64-1, 1e9 or 1_000.\n"
    "Exit status: 0 fine; 1 a check found a fault; 2 bad usage, bad input or I/O error.\n";

static const struct {
    const char *commands; /* each between spaces */
    const char *text;
} topics[] = {
    {" kernels ", "usage: graypath kernels [--json]\n\n"
                  "Lists the kernels, says why any cannot run on this CPU or in this radix, and\n"
                  "shows which ones auto picks.\n\n"
                  "example: graypath kernels --radix 10\n"},
    {" xy n ",
     "usage: graypath xy N... | --start N --count C | --input FILE\n"
     "       graypath n X Y... | --input FILE\n\n"
     "Numbers may have up to 100,000 digits, and N may be a decimal fraction.\n\n"
     "  --input FILE       text, CSV, .npy or raw, gzipped or not; - is standard input\n"
     "  --input-format F   text, csv, raw or npy; needed only for raw data in a file\n"
     "                     that is not named .raw or .bin\n"
     "  --output FILE      replaced only once the new file is complete; .gz compresses it\n"
     "  --format F         text, tsv, csv, raw or npy (default: by --output's name, else text)\n"
     "  --width W          bits of a coordinate in raw and npy: 32 or 64 (default)\n\n"
     "examples: graypath xy 123 7.25 2^100\n"
     "          graypath n --input points.csv --output n.npy\n"},
    {" verify ",
     "usage: graypath verify --start N --count C [OPTIONS]\n\n"
     "Runs every kernel on C consecutive N, and checks that their outputs have the same hash. A\n"
     "sample is also compared with scalar, the reference kernel. The hash of the whole range is\n"
     "printed as its digest.\n"
     "\n"
     "  --full            compare every point with scalar, which is slow\n"
     "  --workload LIST   any of these (default: all)\n"
     "                      range     the call for consecutive N\n"
     "                      array     the call for an array of N\n"
     "                      inverse   X,Y back to N\n"
     "                      scatter   array and inverse on scrambled N, in 32 and 64 bits\n"
     "  --plugin FILE     a shared object with a kernel of your own, to run too; see try\n"
     "  --expect DIGEST   also require this digest\n"
     "  --shard I/K       check only part I of K; see merge\n"
     "  --state FILE      save progress there as JSON, and resume from it; .gz compresses it\n"
     "  --json            print the result as JSON\n\n"
     "example: graypath verify --start 0 --count 2^36 --workload range --state run.json\n"},
    {" merge ",
     "usage: graypath merge FILE... [--expect DIGEST] [--json]\n\n"
     "Combines the files that verify --shard I/K --json wrote, and prints the digest of the whole\n"
     "range. Otherwise it names the shards that are missing, repeated, overlapping, failed or "
     "from\n"
     "another job. Files may be gzipped; - is standard input.\n\n"
     "example: graypath merge shard-*.json\n"},
    {" stress ",
     "usage: graypath stress [--seed S] [--seconds T] [--workload LIST] [--case I]\n\n"
     "Checks that the kernels behave as graypath.h says: first on a fixed list of cases, and then\n"
     "on random ones. The shared options narrow both; --threads sets the number of workers.\n"
     "\n"
     "  --seconds T       how long to run, such as 90, 90s, 15m or 8h (default: 10 s)\n"
     "  --workload LIST   any of range, array and inverse (default: all)\n"
     "  --plugin FILE     a shared object with a kernel of your own, to run too; see try\n"
     "  --seed S          the seed of the random cases\n"
     "  --case I          replay only random case I of that seed\n\n"
     "example: graypath stress --seconds 600 --kernel avx2,openmp\n"},
    {" soak ",
     "usage: graypath soak [--seconds T] [--seed S] [--cpus LIST] [--one-at-a-time]\n"
     "                     [--log FILE] [--stop-on-fault] [--json]\n\n"
     "Tests the hardware: runs every kernel at full load on each CPU, and compares the output "
     "with\n"
     "known answers. A block that comes out wrong is repeated on that CPU and on others, to tell "
     "a\n"
     "faulty core from a bug. The shared options narrow the paths and kernels; --cpus takes the\n"
     "place of --threads.\n"
     "\n"
     "  --seconds T       such as 90, 90s, 15m or 8h (default: 10 s); time spent suspended does\n"
     "                    not count\n"
     "  --cpus LIST       such as 0,4-7 (default: all that this process may use)\n"
     "  --one-at-a-time   load one CPU at a time, so that each reaches its highest clock; T is\n"
     "                    divided among them\n"
     "  --log FILE        append and sync a line as each CPU starts, and at each fault\n"
     "  --plugin FILE     a shared object with a kernel of your own, to run too; see try\n"
     "  --stop-on-fault   end the run at the first fault\n"
     "  --json            print the result as JSON\n\n"
     "example: graypath soak --seconds 8h --one-at-a-time --log soak.log\n"},
    {" bench ",
     "usage: graypath bench [--suite LIST] [--workload LIST] [--benchmark_* flags]\n\n"
     "Times the kernels and ranks them. Each is also compared with the peer, which is the same\n"
     "job done with GLM or plain C, and with the bandwidth limit, which is the fastest way found\n"
     "to move as many bytes.\n"
     "\n"
     "  --suite LIST      main (default), batches, layouts, paths, radices, calls, threads,\n"
     "                    digest, every-radix, or all\n"
     "  --plugin FILE     a shared object with a kernel of your own, to run too; see try\n"
     "  --workload LIST   any of range (consecutive N), array (any N) and inverse (X,Y to N)\n"
     "                    (default: all)\n"
     "\n"
     "Google Benchmark's flags work as usual. Each repetition follows a 2 ms warm-up. The "
     "defaults\n"
     "are --benchmark_min_time=0.0002 and about 21 repetitions, or up to four times as many where\n"
     "the result is close. --benchmark_format=console adds Google Benchmark's own rows.\n\n"
     "example: graypath bench --benchmark_filter=/2048 --benchmark_out=run.json\n"},
    {" try ",
     "usage: graypath try FILE... [OPTIONS]\n\n"
     "Compiles your own kernel, checks it, and ranks it beside auto. Each FILE is a plug-in: a C,\n"
     "C++ or assembly source, or a shared object. It runs with your rights. It exports any of\n"
     "\n"
     "  void graypath_plugin_range32(const void *state, uint64_t first, size_t count,\n"
     "                               uint32_t *x, uint32_t *y);\n"
     "  void graypath_plugin_array32(const void *state, const uint64_t *n, size_t count,\n"
     "                               uint32_t *x, uint32_t *y);\n"
     "  void graypath_plugin_inverse32(const void *state, const uint32_t *x, const uint32_t *y,\n"
     "                                 size_t count, uint64_t *n);\n"
     "\n"
     "and the same with 64. See graypath_plugin.h, and docs/plugins.md for a first kernel. "
     "Sources\n"
     "are built with $CC or $CXX (default: both GCC and Clang) and $CFLAGS (-O3 -march=native).\n"
     "\n"
     "  --workload LIST   any of range, array and inverse (default: all that it has)\n"
     "  --seconds T       of random cases (default: 2); the later stages are in proportion\n"
     "  --seed S          the seed of the random cases\n"
     "  --call CALL       make only this call, as a failure prints it\n"
     "  --in-process      start no worker process, so that a debugger sees the plug-in\n"
     "  --json            print the result as JSON\n"
     "\n"
     "It takes no --kernel or --threads.\n\n"
     "example: graypath try mine.c other.so --radix 3\n"},
    {" tune ",
     "usage: graypath tune [--dry-run]\n\n"
     "Checks and times the kernels, and saves the best choices in a profile, which auto then\n"
     "follows on this CPU. The file is $GRAYPATH_PROFILE, or else under\n"
     "$XDG_CONFIG_HOME/graypath/. --dry-run saves nothing.\n\n"
     "example: graypath tune --threads 8\n"},
    {" compare ",
     "usage: graypath compare OLD.so NEW.so [OPTIONS]\n\n"
     "Loads two builds of the library, checks each, and times one against the other. The status "
     "is\n"
     "1 if the new one is wrong or slower. Each row is faster, slower, a tie (shown to be within\n"
     "the threshold) or undecided (too noisy to tell). --kernel may be a list.\n"
     "\n"
     "  --workload LIST   time only these of range, array and inverse (default: all)\n"
     "  --count C         time only calls of C points (default: six sizes from 1 to 2^22);\n"
     "                    1 includes graypath_n_to_xy and graypath_xy_to_n\n"
     "  --threshold P     the smallest change that counts, in percent (default: 5)\n"
     "  --json            print the result as JSON\n\n"
     "example: graypath compare old/libgraypath.so build/libgraypath.so --radix 3\n"},
    {" draw ",
     "usage: graypath draw [--level L] [--format text|svg] [--output FILE]\n\n"
     "Draws the square of side radix^L: up to 64 by 64 points as text, 256 by 256 as SVG.\n\n"
     "example: graypath draw --radix 3 --level 2 --output peano.svg\n"},
    {" rect-to-n-runs ",
     "usage: graypath rect-to-n-runs X1 Y1 X2 Y2 [--max-runs K] [--output FILE] [--format F]\n\n"
     "Prints the N in the rectangle with these opposite corners as runs of consecutive N, in\n"
     "order: a line of FIRST LAST for each. The rectangle includes its edges, and a run both its\n"
     "ends. Every N must be below 2^64.\n\n"
     "  --max-runs K    if there are more than K runs, join them across the narrowest gaps\n"
     "  --output FILE   replaced only once the new file is complete; .gz compresses it\n"
     "  --format F      text, tsv, csv, raw or npy (default: by --output's name, else text)\n\n"
     "example: graypath rect-to-n-runs 1000 2000 5000 3000 --max-runs 16\n"},
    {" n-start level-to-n-range n-to-level dxdy turn rect-to-n-range to-gray from-gray ",
     "usage: graypath n-start                          the first N\n"
     "       graypath level-to-n-range LEVEL...        the first and last N of a level\n"
     "       graypath n-to-level N...                  the lowest level that contains N\n"
     "       graypath dxdy N...                        point N+1 minus point N\n"
     "       graypath turn N...                        left, right, straight or reverse\n"
     "       graypath rect-to-n-range X1 Y1 X2 Y2...   the least and greatest N in a rectangle\n"
     "       graypath to-gray VALUE...                 the Gray code, by --radix and --gray-type\n"
     "       graypath from-gray CODE...                its inverse\n\n"
     "Level L is the square of side radix^L at the origin.\n"
     "Arguments and results are whole numbers below 2^64.\n\n"
     "example: graypath rect-to-n-range 2 2 4 3\n"},
};

void gp_print_help(const char *command) {
    const char *text = overview;
    char word[64];
    snprintf(word, sizeof word, " %s ", command ? command : "");
    for (size_t i = 0; i < GP_LENGTH(topics); i++) {
        text = strstr(topics[i].commands, word) ? topics[i].text : text;
    }
    fputs(text, stdout);
    fputs(strcmp(word, " merge ") == 0 ? "" : shared, stdout);
}
