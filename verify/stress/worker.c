#include "verify/stress/worker.h"
#include "support/clock.h"
#include "support/cpus.h"
#include "verify/plugin_check.h"

int gp_stress_worker_tasks(const gp_stress_options *options) {
    for (size_t i = 0; gp_kernel_at(i); i++) {
        if (gp_kernel_at(i)->threaded && (!options->kernels || options->kernels >> i & 1)) {
            return GP_MAX_STRESS_THREADS;
        }
    }
    return gp_plugin_rows() ? GP_LIST_THREADS : 1;
}

static bool check_row(gp_stress_worker *self, gp_checker *checker, gp_list_extent extent) {
    const gp_stress_case *drawn = &self->drawn;
    return gp_plugin_at(drawn->kernel)
               ? gp_check_plugin(checker, drawn->path, drawn->kernel, extent, false, &self->fault,
                                 &self->error)
               : gp_check_kernel(checker, drawn->path, gp_row_name(drawn->kernel), extent,
                                 &self->fault, &self->error);
}

static gp_stress_outcome run_list(gp_stress_worker *self, gp_checker *checker,
                                  gp_stress_coverage *coverage) {
    const gp_stress_case *drawn = &self->drawn;
    gp_list_extent extent = gp_quick_extent(
        self->threads.count < GP_LIST_THREADS ? self->threads.count : GP_LIST_THREADS);
    extent.workloads = self->queue->options->workloads;
    checker->cases = checker->points = 0;
    if (!check_row(self, checker, extent)) {
        return GP_STRESS_ERROR;
    }
    coverage->cases += checker->cases;
    coverage->fixed += checker->cases;
    coverage->by_kernel[drawn->kernel] += checker->cases;
    coverage->by_class[gp_class_of_radix(drawn->path.radix)] += checker->cases;
    coverage->points += checker->points;
    return self->fault.kind ? GP_STRESS_FAILED : GP_STRESS_PASSED;
}

/* False if none of the chosen kernels can do what the next ticket asks. */
static bool take_ticket(gp_stress_worker *self) {
    gp_stress_queue *queue = self->queue;
    const gp_stress_options *options = queue->options;
    const uint64_t fixed = gp_fixed_tickets(queue);
    self->ticket = atomic_fetch_add(&queue->next_ticket, 1);
    if (self->ticket >= fixed) {
        return gp_draw_stress_case(options, self->ticket - fixed, &self->drawn, &self->error);
    }
    if (self->ticket < gp_plugin_tickets(queue)) {
        const gp_path_set *paths = &options->plugins[self->ticket % GP_MAX_PLUGINS].paths;
        self->drawn =
            (gp_stress_case){.path = paths->at[self->ticket / GP_MAX_PLUGINS],
                             .kernel = GP_MAX_KERNELS + (int)(self->ticket % GP_MAX_PLUGINS)};
        return self->ticket / GP_MAX_PLUGINS < paths->count;
    }
    const uint64_t place = self->ticket - gp_plugin_tickets(queue);
    self->drawn = (gp_stress_case){.path = queue->paths.at[place / GP_MAX_KERNELS],
                                   .kernel = (int)(place % GP_MAX_KERNELS)};
    return gp_chosen_kernels(options->kernels, self->drawn.path.radix) >> self->drawn.kernel & 1;
}

static gp_stress_outcome run_next(gp_stress_worker *self, gp_checker *checker) {
    while (!take_ticket(self)) {
        /* A plug-in is drawn in every radix, so with one no case is passed over. */
        if (self->queue->options->replay ||
            (gp_plugin_rows() && self->ticket >= gp_fixed_tickets(self->queue))) {
            return GP_STRESS_ERROR;
        }
    }
    const int spare = !self->whole_coverage;
    gp_stress_coverage *coverage = &self->coverage[spare];
    *coverage = self->coverage[!spare];
    const gp_stress_outcome outcome =
        self->ticket < gp_fixed_tickets(self->queue)
            ? run_list(self, checker, coverage)
            : gp_run_stress_case(&self->drawn, self->threads.count, checker, coverage, &self->fault,
                                 &self->error);
    self->whole_coverage = spare;
    return outcome;
}

int gp_be_stress_worker(void *user) {
    gp_stress_worker *self = user;
    const gp_stress_options *options = self->queue->options;
    gp_checker checker;
    self->outcome = gp_checker_init(&checker, GP_QUICK_LIST_POINTS, &self->error) ? GP_STRESS_PASSED
                                                                                  : GP_STRESS_ERROR;
    if (self->outcome == GP_STRESS_PASSED) {
        /* OMP_PROC_BIND gives every process the same first CPU: libgomp did so before the fork, and
         * libomp does as it starts. */
        gp_unpin_thread();
        self->threads = gp_start_threads(gp_stress_worker_tasks(options));
        gp_unpin_thread();
        gp_run_clock clock = gp_start_run_clock();
        /* However short the time, the list is finished, and random cases get half of that time. */
        bool more = true;
        for (double end = options->seconds; more && !self->queue->stop;) {
            self->outcome = run_next(self, &checker);
            const bool in_list = self->ticket < gp_fixed_tickets(self->queue);
            const double now = gp_advance_run_clock(&clock);
            end = in_list && now > options->seconds / 2 ? now + options->seconds / 2 : end;
            more = self->outcome == GP_STRESS_PASSED && !options->replay && (in_list || now < end);
        }
    }
    gp_checker_release(&checker);
    return 0;
}
