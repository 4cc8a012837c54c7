/* Every kernel has a short turn on every set, round and round, so that the vector units, the clock
 * and the voltage keep changing their load. Blocks past the cache come in between. */
#include "verify/soak/worker.h"

#include <errno.h>
#include <string.h>

static const double LONGEST_TURN = 0.002;
/* The part of the time that goes to blocks past the cache. */
static const double PAST_CACHE_SHARE = 0.25;
enum { LEAST_REPEATS = 3 };

unsigned gp_soak_kernels(const gp_soak_options *options, gp_path_options path) {
    unsigned kernels = gp_chosen_kernels(options->kernels, path.radix);
    for (size_t i = 0; gp_kernel_at(i); i++) {
        kernels &= ~((unsigned)gp_kernel_at(i)->threaded << i);
    }
    for (int i = 0; i < GP_MAX_PLUGINS; i++) {
        kernels |= (unsigned)gp_has_path(&options->plugins[i].paths, path) << (GP_MAX_KERNELS + i);
    }
    return kernels;
}

static bool has_calls_for(const gp_survey *plugin, const gp_answer_set *set) {
    return gp_is_scattered(set->sequence) ? gp_survey_has(plugin, GP_ARRAY, set->wide) ||
                                                gp_survey_has(plugin, GP_INVERSE, set->wide)
                                          : gp_survey_has(plugin, GP_RANGE, set->wide);
}

static bool is_wanted(const gp_soak_run *run, const gp_soak_block *block) {
    const gp_answer_set *set = &run->answers.sets[block->set];
    if (!gp_row_name(block->kernel) ||
        (gp_plugin_at(block->kernel) &&
         !has_calls_for(&run->options->plugins[block->kernel - GP_MAX_KERNELS], set))) {
        return false;
    }
    /* `scalar` would take seconds over a long call, and a long range has no known answer. */
    return gp_soak_kernels(run->options, run->answers.paths->at[set->path]) >> block->kernel & 1 &&
           (!block->past_cache || (block->kernel != 0 && gp_is_scattered(set->sequence)));
}

/* Moves on to the next kernel or set that is wanted. False if it had to start again. */
static bool advance(const gp_soak_run *run, gp_soak_block *block) {
    bool wrapped = false;
    for (size_t i = 0; i < run->answers.count * GP_ROWS; i++) {
        block->kernel = (block->kernel + 1) % GP_ROWS;
        if (block->kernel == 0) {
            block->set = (block->set + 1) % run->answers.count;
            wrapped = wrapped || block->set == 0;
        }
        if (is_wanted(run, block)) {
            break;
        }
    }
    return !wrapped;
}

static gp_soak_block first_block(const gp_soak_run *run, bool past_cache) {
    gp_soak_block block = {.past_cache = past_cache};
    if (!is_wanted(run, &block)) {
        advance(run, &block);
    }
    return block;
}

/* A process whose CPU goes offline or leaves its cpuset is moved without notice. */
static gp_ending_kind stop_as_moved(gp_soak_worker *worker) {
    gp_fail(&worker->error, "its worker was moved to another CPU, as when one goes offline");
    return GP_WORKER_STOPPED;
}

/* Runs blocks of one kernel and set until `seconds` have passed, and at least one. */
static gp_ending_kind take_turn(gp_soak_worker *self, gp_soak_rig *rig, gp_soak_block *block,
                                double seconds) {
    const double end = gp_now() + seconds;
    uint64_t points = 0;
    self->block = *block;
    if (!gp_prepare_block(rig, block, &self->error)) {
        return GP_WORKER_STOPPED;
    }
    do {
        self->block.piece = block->piece;
        points += gp_run_block(rig, block, &self->fault);
        block->piece = (block->piece + 1) % GP_SOAK_PIECES;
    } while (!self->fault.kind && gp_now() < end);
    gp_advance_run_clock(&self->clock);
    if (gp_current_cpu() != self->cpu) {
        return stop_as_moved(self);
    }
    self->points += points;
    self->points_past_cache += block->past_cache ? points : 0;
    return self->fault.kind ? GP_WORKER_FAILED : GP_WORKER_FINISHED;
}

static size_t count_turns(const gp_soak_run *run) {
    size_t turns = 1;
    for (gp_soak_block block = first_block(run, false); advance(run, &block);) {
        turns++;
    }
    return turns;
}

/* However short the time, it goes round once, so that a pass has met every kernel and path. The
 * edge cases, which load a core little, come only then. */
static gp_ending_kind go_round(gp_soak_worker *self, gp_soak_rig *rig) {
    const gp_soak_run *run = self->run;
    const double fitting = self->seconds * (1 - PAST_CACHE_SHARE) / (double)count_turns(run);
    const double turn = fitting < LONGEST_TURN ? fitting : LONGEST_TURN;
    gp_soak_block in_cache = first_block(run, false);
    gp_soak_block past_cache = first_block(run, true);
    const bool has_long_calls = is_wanted(run, &past_cache);
    double seconds_past_cache = 0;
    bool been_round = false;
    gp_ending_kind outcome = GP_WORKER_FINISHED;
    while (outcome == GP_WORKER_FINISHED && !(been_round && self->clock.seconds >= self->seconds)) {
        outcome = take_turn(self, rig, &in_cache, turn);
        if (outcome == GP_WORKER_FINISHED && !been_round && in_cache.kernel != 0 &&
            (in_cache.set % GP_SETS_PER_PATH == GP_SETS_PER_PATH - 1 ||
             gp_plugin_at(in_cache.kernel))) {
            gp_soak_block edges = {
                .kernel = in_cache.kernel, .set = in_cache.set, .edge_cases = true};
            outcome = take_turn(self, rig, &edges, 0);
        }
        been_round = !advance(run, &in_cache) || been_round;
        const double before = self->clock.seconds;
        if (outcome == GP_WORKER_FINISHED && has_long_calls &&
            seconds_past_cache <= PAST_CACHE_SHARE * before) {
            outcome = take_turn(self, rig, &past_cache, 0);
            advance(run, &past_cache);
            seconds_past_cache += self->clock.seconds - before;
        }
    }
    return outcome;
}

static gp_ending_kind repeat(gp_soak_worker *self, gp_soak_rig *rig) {
    const gp_soak_block wanted = self->block;
    gp_ending_kind outcome = GP_WORKER_FINISHED;
    for (int i = 0; outcome == GP_WORKER_FINISHED &&
                    (i < LEAST_REPEATS || self->clock.cpu_seconds < self->seconds);
         i++) {
        gp_soak_block block = wanted;
        outcome = take_turn(self, rig, &block, 0);
    }
    return outcome;
}

int gp_be_soak_worker(void *user) {
    static gp_soak_rig rig; /* too large for a small stack */
    gp_soak_worker *self = user;
    self->outcome = GP_WORKER_STOPPED;
    if (!gp_pin_thread(self->cpu)) {
        gp_fail(&self->error, "cannot pin a worker to it: %s", strerror(errno));
    } else if (gp_soak_rig_init(&rig, &self->run->answers, &self->error)) {
        self->clock = gp_start_run_clock();
        self->outcome = self->repeats ? repeat(self, &rig) : go_round(self, &rig);
    }
    return 0;
}

gp_ending_kind gp_judge_soak_worker(gp_soak_worker *worker, const gp_ending *ending) {
    if (ending->kind != GP_WORKER_FINISHED) {
        worker->fault = (gp_fault){.kind = GP_NO_FAULT};
        worker->error = ending->why;
        const bool moved = ending->cpu != worker->cpu && ending->cpu != GP_NO_CPU;
        return moved ? stop_as_moved(worker) : ending->kind;
    }
    if (worker->outcome == GP_WORKER_FAILED) {
        gp_append_fault(worker->error.text, sizeof worker->error.text,
                        gp_row_name(worker->block.kernel), &worker->fault);
    }
    return worker->outcome;
}
