/* One level of the path, drawn. */
#ifndef GP_PICTURE_H
#define GP_PICTURE_H

#include "kernels/base.h"

#include <stdio.h>

enum { GP_MAX_TEXT_SIDE = 64, GP_MAX_SVG_SIDE = 256 };

typedef struct {
    char title[96];
    size_t side;
    uint32_t x[GP_MAX_SVG_SIDE * GP_MAX_SVG_SIDE], y[GP_MAX_SVG_SIDE * GP_MAX_SVG_SIDE]; /* by N */
} gp_picture;

void gp_draw_text(FILE *out, const gp_picture *picture);
void gp_draw_svg(FILE *out, const gp_picture *picture);

#endif
