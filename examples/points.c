/* cc points.c $(pkg-config --cflags --libs graypath)
 * Prints the first square of the Peano curve. */
#include <graypath.h>

#include <inttypes.h>
#include <stdio.h>

int main(void) {
    enum { COUNT = 9 };
    uint32_t x[COUNT];
    uint32_t y[COUNT];
    graypath *path;
    graypath_status status = graypath_new(&path, 3, GRAYPATH_APPLY_TSF, GRAYPATH_GRAY_REFLECTED);
    if (status == GRAYPATH_OK) {
        status = graypath_n_to_xy_range32(path, 0, COUNT, x, y);
    }
    graypath_free(path);
    if (status != GRAYPATH_OK) {
        fprintf(stderr, "%s\n", graypath_strerror(status));
        return 1;
    }
    for (int n = 0; n < COUNT; n++) {
        printf("%" PRIu32 " %" PRIu32 "\n", x[n], y[n]);
    }
    return 0;
}
