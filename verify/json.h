/* What the checks' JSON formats have in common. */
#ifndef GP_JSON_H
#define GP_JSON_H

#include <jansson.h>
#include <stdint.h>

/* A decimal string, since many readers hold numbers as doubles. */
json_t *gp_json_number(uint64_t number);

/* For a file's name and the like. Unless it is UTF-8, each byte past ASCII becomes a "?". */
json_t *gp_json_any_text(const char *text);

/* The number of a CPU, core or package; null for one below 0, which is unknown. */
json_t *gp_json_id(int id);

/* Indented, and ending in a newline. The caller frees it. Null if out of memory. */
char *gp_json_text(const json_t *root);

#endif
