#include "verify/json.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

json_t *gp_json_number(uint64_t number) {
    return json_sprintf("%" PRIu64, number);
}

json_t *gp_json_any_text(const char *text) {
    json_t *string = json_string(text);
    char *copy = string ? NULL : strdup(text);
    for (char *c = copy; c && *c; c++) {
        *c = (char)((unsigned char)*c < 0x80 ? *c : '?');
    }
    string = copy ? json_string(copy) : string;
    free(copy);
    return string;
}

json_t *gp_json_id(int id) {
    return id < 0 ? json_null() : json_integer(id);
}

char *gp_json_text(const json_t *root) {
    char *text = json_dumps(root, JSON_INDENT(2) | JSON_REAL_PRECISION(6));
    char *line = NULL;
    if (text && asprintf(&line, "%s\n", text) < 0) {
        line = NULL;
    }
    free(text);
    return line;
}
