/* Which kernel `auto` takes for each call and size, and the built-in ranking's answers. */
#ifndef GP_CHOICES_H
#define GP_CHOICES_H

#include "kernels/dispatch/kernels.h"

enum {
    GP_SIZE_CLASSES = 27,
    GP_MIN_THREADED_BATCH = 1024,
    GP_OPENMP_ALWAYS_FROM = 1 << 22, /* `openmp` by name uses threads here, whatever was measured */
};

/* A class of size starts at each power of two; the last has no end. */
GP_INLINE size_t gp_size_class_start(unsigned size_class) {
    return (size_t)1 << size_class;
}

GP_INLINE unsigned gp_size_class(size_t count) {
    return gp_bit_length(gp_min(count, gp_size_class_start(GP_SIZE_CLASSES - 1)) | 1) - 1;
}

/* Radices that share a method for arrays and inverses, and so share their choices. */
typedef enum {
#define GP_METHOD(...)
#define GP_TUNED_METHOD(folder, ...) GP_CLASS_##folder,
#include "kernels/methods/list.h"
#undef GP_METHOD
    GP_RADIX_CLASSES
} gp_radix_class;
gp_radix_class gp_class_of_radix(uint32_t radix);

/* A class has its method's name, a radix that stands for it, and a bound on its radices. */
typedef struct {
    const char *name;
    uint32_t radix, most;
} gp_class_example;
extern const gp_class_example gp_class_examples[GP_RADIX_CLASSES];

/* The least radix of a class. */
uint32_t gp_class_start(gp_radix_class radix_class);

typedef struct {
    const gp_kernel *kernel[GP_SIZE_CLASSES];
    /* The sizes from which to use streaming stores and threads. SIZE_MAX: never. */
    size_t stream_from, threads_from;
} gp_choice;

typedef struct {
    gp_choice calls[GP_TUNED_CALLS];
} gp_choices;

/* Whether a run of classes with one kernel starts here. */
GP_INLINE bool gp_kernel_changes_at(const gp_choice *choice, unsigned size_class) {
    return size_class == 0 || choice->kernel[size_class] != choice->kernel[size_class - 1];
}

size_t gp_built_in_stream_from(gp_call_kind call);
void gp_built_in_choices_for(uint32_t radix, graypath_gray gray, gp_choices *choices);

/* For the class's example. */
void gp_built_in_choices(gp_radix_class radix_class, gp_choices *choices);

#endif
