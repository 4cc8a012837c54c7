#include "verify/supervisor/worker.h"
#include "support/cpus.h"
#include "support/thread_start.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* Faulty code can bring these on itself. */
static const int crash_signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP};

/* What a plug-in gets on top, as it may be a plain digit loop that was built without -O. */
static const double PLUGIN_SECONDS_A_POINT = 2e-6;

static gp_worker_page *own_page;

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#include <sanitizer/lsan_interface.h>

/* After a fork, LLVM's OpenMP drops what it had allocated. */
const char *__lsan_default_suppressions(void) {
    return "leak:libomp.so";
}

const char *__lsan_default_options(void) {
    return "print_suppressions=0";
}
#endif
#endif

static void note_place(void) {
    own_page->thread = gp_thread_number();
    own_page->cpu = gp_current_cpu();
}

static void note_crash(int number, siginfo_t *info, void *context) {
    (void)context;
    const bool sent = info->si_code == SI_USER || info->si_code == SI_QUEUE;
    own_page->crash_was_sent = sent && info->si_pid != getpid();
    own_page->crash_code = info->si_code;
    own_page->crash_address = info->si_code > 0 ? info->si_addr : NULL;
    note_place();
    raise(number);
}

static void note_exit(void) {
    note_place();
    if (gp_is_in_call(gp_own_notes, gp_thread_number())) {
        gp_unguard_exit(); /* the supervisor judges it */
    }
}

void gp_be_worker(gp_worker_page *page, pid_t parent, gp_work_fn *work, void *user) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) {
        _exit(GP_RUNTIME_FAILURE_STATUS);
    }
    own_page = page;
    gp_own_notes = &page->notes;
    const struct sigaction on_crash = {.sa_sigaction = note_crash,
                                       .sa_flags = (int)(SA_SIGINFO | SA_RESETHAND)};
    for (size_t i = 0; i < GP_LENGTH(crash_signals); i++) {
        sigaction(crash_signals[i], &on_crash, NULL);
    }
    gp_guard_exit();
    atexit(note_exit);
    const int status = work(user);
    gp_unguard_exit();
    fflush(NULL);
    page->status = status;
    page->finished = true;
    exit(status);
}

typedef struct {
    char state;
    double cpu_seconds;
    int cpu;
} process_facts;

/* Without /proc, it seems asleep. */
static process_facts read_facts(pid_t process) {
    enum { STATE = 3, USER_TICKS = 14, SYSTEM_TICKS = 15, PROCESSOR = 39 };
    process_facts facts = {.state = 'S', .cpu = GP_NO_CPU};
    char text[1024];
    snprintf(text, sizeof text, "/proc/%d/stat", (int)process);
    FILE *file = fopen(text, "re");
    char *rest = file && fgets(text, sizeof text, file) ? strrchr(text, ')') : NULL;
    for (int field = STATE - 1; rest; field++) {
        const char *word = strsep(&rest, " ");
        if (field == STATE) {
            facts.state = *word;
        } else if (field == USER_TICKS || field == SYSTEM_TICKS) {
            facts.cpu_seconds += strtod(word, NULL) / (double)sysconf(_SC_CLK_TCK);
        } else if (field == PROCESSOR) {
            facts.cpu = (int)strtol(word, NULL, 10);
        }
    }
    if (file) {
        fclose(file);
    }
    return facts;
}

/* A tick counts for no more than its length, since a suspended parent misses ticks, and many
 * threads may spin at once. */
void gp_watch_worker(gp_worker *worker, double tick) {
    gp_worker_page *page = worker->page;
    uint64_t steps = 0;
    size_t plugin_points = 0;
    bool in_call = page->finished; /* a subject's destructors are then running */
    for (int thread = 0; thread < gp_noting_threads(&page->notes); thread++) {
        steps += page->notes.of[thread].steps;
        in_call |= gp_is_in_call(&page->notes, thread);
        const gp_note *note = &page->notes.of[thread].note;
        plugin_points =
            note->subject.plugin && note->count > plugin_points ? note->count : plugin_points;
    }
    if (!in_call || steps != worker->steps) {
        worker->steps = steps;
        worker->waited = 0;
        worker->cpu_seconds = -1;
        return;
    }
    const process_facts facts = read_facts(worker->process);
    const double used = worker->cpu_seconds < 0 ? 0 : facts.cpu_seconds - worker->cpu_seconds;
    worker->cpu_seconds = facts.cpu_seconds;
    worker->waited += facts.state == 'S' || used > tick ? tick : used;
    if (worker->waited >= worker->hang_seconds + (double)plugin_points * PLUGIN_SECONDS_A_POINT) {
        worker->hung = true;
        page->cpu = facts.cpu;
        kill(worker->process, SIGKILL);
    }
}

static bool is_crash(int signal_number) {
    for (size_t i = 0; i < GP_LENGTH(crash_signals); i++) {
        if (signal_number == crash_signals[i]) {
            return true;
        }
    }
    return false;
}

/* That of the thread that failed; or else the first, since a subject's own threads note nothing. */
static const gp_note *failed_call(const gp_worker_page *page) {
    const int threads = gp_noting_threads(&page->notes);
    if (page->thread >= 0 && page->thread < threads && gp_is_in_call(&page->notes, page->thread)) {
        return &page->notes.of[page->thread].note;
    }
    for (int thread = 0; thread < threads; thread++) {
        const gp_note *note = &page->notes.of[thread].note;
        if (gp_is_in_call(&page->notes, thread) && (page->thread < 0 || note->subject.threads > 1 ||
                                                    note->subject.build || note->subject.plugin)) {
            return note;
        }
    }
    return NULL;
}

static void blame_machine(gp_ending *ending) {
    ending->kind = GP_WORKER_STOPPED;
    if (!ending->signal) {
        gp_fail(&ending->why,
                "a worker could not go on (status %d), as when a limit on memory or "
                "processes stops a thread",
                ending->status);
    } else if (ending->signal == SIGKILL) {
        gp_fail(&ending->why,
                "a worker was killed from outside, or by a limit on CPU time or memory");
    } else {
        gp_fail(&ending->why, "a worker was ended from outside: %s", strsignal(ending->signal));
    }
    gp_append(ending->why.text, sizeof ending->why.text, "; that is no fault of a kernel");
}

/* The usual causes, for someone whose own code it is. */
static const char *hint_for(int signal_number, const gp_worker_page *page) {
    enum { NEAR_NULL = 1 << 16 };
    const int code = page->crash_code;
    if (signal_number == SIGILL) {
        return "; was it built with -m flags for instructions that this CPU lacks?";
    }
    if (signal_number == SIGSEGV && code == SEGV_MAPERR &&
        (uintptr_t)page->crash_address < NEAR_NULL) {
        return "; it followed a null pointer, such as a state that was never set";
    }
    return signal_number == SIGSEGV && code == SI_KERNEL
               ? "; an aligned load or store of an unaligned buffer does that"
               : "";
}

void gp_explain_ending(const gp_worker *worker, int status, gp_ending *ending) {
    const gp_worker_page *page = worker->page;
    *ending = (gp_ending){.status = WIFEXITED(status) ? WEXITSTATUS(status) : 0,
                          .signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0,
                          .cpu = GP_NO_CPU};
    if (page->finished && !ending->signal && ending->status == page->status) {
        return;
    }
    const bool crashed = is_crash(ending->signal) && !page->crash_was_sent;
    const gp_note *call = failed_call(page);
    if (!call && (crashed || worker->hung)) {
        ending->kind = GP_WORKER_STOPPED;
        gp_fail(&ending->why, "a worker %s outside any kernel's call",
                crashed ? "crashed" : "hung");
        return;
    }
    /* libgomp exits with 1 when it cannot start a thread. */
    const bool exited =
        call && !ending->signal && !(call->subject.threads > 1 && ending->status == 1);
    if (!(worker->hung || crashed || exited)) {
        blame_machine(ending);
        return;
    }
    /* A plug-in that does not load is bad input, and no finding. */
    ending->kind =
        call->subject.plugin && call->other == gp_loading ? GP_WORKER_STOPPED : GP_WORKER_FAILED;
    ending->hung = worker->hung;
    ending->address = page->crash_address;
    ending->call = *call;
    ending->cpu = call->subject.threads > 1 ? GP_NO_CPU : page->cpu;
    char *text = ending->why.text;
    const size_t size = sizeof ending->why.text;
    gp_append(text, size, "%s%.31s %s in %s", call->subject.name[0] ? "kernel " : "it",
              call->subject.name,
              worker->hung ? "hung"
              : crashed    ? "crashed"
                           : "exited",
              call->other ? call->other : "");
    if (!call->other) {
        gp_append_call(text, size, call->function, call->count, call->first);
    }
    if (crashed) {
        gp_append(text, size, ": %s%s", strsignal(ending->signal),
                  call->subject.plugin ? hint_for(ending->signal, page) : "");
    } else if (exited) {
        gp_append(text, size, ", with status %d", ending->status);
    }
}
