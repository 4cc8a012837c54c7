/* A number is refused with a reason, or survives being printed and read again. */
#include "cli/data/number.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    gp_number number;
    gp_number again;
    gp_error error = {""};
    gp_number_init(&number);
    gp_number_init(&again);
    if (gp_parse_number(text, size % 2, &number, &error)) {
        char *printed = gp_number_to_text(&number);
        REQUIRE(gp_parse_number(printed, true, &again, &error));
        REQUIRE(mpz_cmp(number.value, again.value) == 0 && number.places == again.places);
        free(printed);
    } else {
        REQUIRE(error.text[0] && !strchr(error.text, '\n'));
    }
    gp_number_clear(&number);
    gp_number_clear(&again);
    free(text);
    return 0;
}
