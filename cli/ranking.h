#ifndef GP_RANKING_H
#define GP_RANKING_H

#include "bench/cases/suites.h"

#include <stdio.h>

/* Prints each contest that ran, from fastest to slowest, and ends with the winners. */
void gp_print_ranking(FILE *out, gp_case_list *list);

#endif
