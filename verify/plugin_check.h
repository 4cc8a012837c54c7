/* The fixed list for a plug-in, with what only code that is unknown needs on top. */
#ifndef GP_PLUGIN_CHECK_H
#define GP_PLUGIN_CHECK_H

#include "verify/contract/fixed_cases.h"
#include "verify/subject/plugin.h"

/* A long call has this many points past a power of two: every tail of an unrolled loop. */
enum { GP_LONG_TAIL = 4095, GP_LONGEST_PLUGIN_CALL = (1 << 22) + GP_LONG_TAIL };

/* Opens another path that it serves, or else the same one, and closes that. An open path that keeps
 * its tables in globals is wrong after it. */
void gp_open_and_close_another(int row, gp_path_options path);

typedef struct {
    size_t longest;    /* call that each of its functions passed */
    uint64_t overlaps; /* calls that began during another */
} gp_plugin_coverage;

/* The long calls double up to the checker's longest. If it is `brief`, they end sooner for a slow
 * function, which is far from waiting for memory, and has no use for code that only they reach. */
gp_fault gp_check_plugin_cases(gp_checker *checker, gp_subject *plugin, gp_list_extent extent,
                               bool brief, gp_plugin_coverage *coverage);

/* Both of those, on the plug-in of a row. False, with the cause, if it cannot be opened. */
bool gp_check_plugin(gp_checker *checker, gp_path_options path, int row, gp_list_extent extent,
                     bool brief, gp_fault *fault, gp_error *error);

#endif
