#include "bench/try/compile.h"
#include "kernels/internal.h"
#include "support/atomic_file.h"
#include "verify/subject/shared_object.h"

#include "public_headers.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 256 };

static bool is_on_path(const char *program) {
    const char *path = getenv("PATH");
    for (const char *at = path ? path : "/usr/bin"; *at; at += *at == ':') {
        const size_t length = strcspn(at, ":");
        char name[PATH_MAX];
        snprintf(name, sizeof name, "%.*s/%s", (int)length, at, program);
        if (access(name, X_OK) == 0) {
            return true;
        }
        at += length;
    }
    return false;
}

gp_compilers gp_compilers_for(const char *file) {
    static const char *const extensions[] = {".s", ".S", ".c", ".cc", ".cpp", ".cxx"};
    static const char *const programs[2][3] = {{"gcc", "clang", "cc"}, {"g++", "clang++", "c++"}};
    enum { C = 2 };
    const int kind = gp_find_name(strrchr(file, '.'), extensions, GP_LENGTH(extensions));
    const char *const *usual = programs[kind > C];
    gp_compilers found = {.variable = kind > C ? "CXX" : "CC", .count = kind >= 0};
    const bool has_gcc = is_on_path(usual[0]);
    const bool has_clang = is_on_path(usual[1]);
    const char *named = gp_getenv(found.variable);
    found.commands[0] = named ? named : usual[has_gcc ? 0 : has_clang ? 1 : 2];
    if (!named && has_gcc && has_clang && kind >= C) { /* assembly is the same from both */
        found = (gp_compilers){found.variable, 2, {usual[0], usual[1]}, {"gcc", "clang"}};
    }
    return found;
}

typedef struct {
    char *words[MOST_WORDS + 1];
    size_t count;
    char text[4 * PATH_MAX];
    size_t used;
    const char *problem;
} command;

static void add_character(command *line, char c) {
    if (line->used < sizeof line->text) {
        line->text[line->used++] = c;
    } else {
        line->problem = "are too long";
    }
}

static void begin_word(command *line) {
    if (line->count < MOST_WORDS) {
        line->words[line->count++] = line->text + line->used;
    } else {
        line->problem = "have too many words";
    }
}

static void add_word(command *line, const char *lead, const char *word) {
    begin_word(line);
    for (; *lead; lead++) {
        add_character(line, *lead);
    }
    do {
        add_character(line, *word);
    } while (*word++);
}

/* Blanks divide words, except within quotes. Nothing else has a meaning. */
static void add_words(command *line, const char *text) {
    while (*(text += strspn(text, " \t\n"))) {
        char quote = '\0';
        for (begin_word(line); *text && (quote || !strchr(" \t\n", *text)); text++) {
            if (quote ? *text == quote : *text == '"' || *text == '\'') {
                quote = (char)(quote ? '\0' : *text);
            } else {
                add_character(line, *text);
            }
        }
        add_character(line, '\0');
        line->problem = quote ? "have an unclosed quote" : line->problem;
    }
}

static bool run(char *const *words, const sigset_t *blocked, const char *file, gp_error *error) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, blocked);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    signal(SIGCHLD, SIG_DFL); /* if inherited as ignored, no status would come back */
    pid_t process;
    const int refusal = posix_spawnp(&process, words[0], &actions, &attributes, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    if (refusal) {
        return gp_fail(error, "cannot run the compiler %s: %s", words[0], strerror(refusal));
    }
    int status;
    return (waitpid(process, &status, 0) == process && status == 0) ||
           gp_fail(error, "%s does not compile with %s", file, words[0]);
}

/* The command carries them, so that it needs nothing beside itself. */
static bool write_headers(const char *folder, gp_error *error) {
    for (size_t i = 0; i < GP_LENGTH(public_headers); i++) {
        char name[PATH_MAX] = "";
        gp_append(name, sizeof name, "%s/%s", folder, public_headers[i].name);
        const int file = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
        const char *text = public_headers[i].text;
        if (file < 0 || !gp_write_all(file, text, strlen(text)) || close(file) != 0) {
            return gp_fail(error, "cannot write %s: %s", name, strerror(errno));
        }
    }
    return true;
}

static int compile_in(const char *folder, const char *file, const char *compiler,
                      const sigset_t *blocked, gp_error *error) {
    const char *flags = gp_getenv("CFLAGS");
    char output[PATH_MAX] = "";
    gp_append(output, sizeof output, "%s/plugin.so", folder);
    command line = {0};
    add_words(&line, compiler);
    add_words(&line, "-g -shared -fPIC -Wl,-z,noexecstack");
    add_word(&line, "-I", folder);
    add_word(&line, strchr("-@", *file) ? "./" : "", file); /* or it would be an option */
    add_words(&line, flags ? flags : "-O3 -march=native");  /* last, as they may name libraries */
    add_words(&line, "-lm -o");
    add_word(&line, "", output);
    if (line.problem) {
        gp_fail(error, "the compiler's name and CFLAGS %s", line.problem);
        return -1;
    }
    const int built = write_headers(folder, error) && run(line.words, blocked, file, error)
                          ? gp_open_shared_object(output, "a plug-in", error)
                          : -1;
    if (built < 0) {
        return -1;
    }
    const int copy = gp_copy_to_memory(built, file, error);
    close(built);
    return copy;
}

static int remove_entry(const char *name, const struct stat *facts, int kind, struct FTW *place) {
    (void)facts, (void)kind, (void)place;
    return remove(name);
}

int gp_compile(const char *file, const char *compiler, gp_error *error) {
    const char *parent = gp_getenv("TMPDIR") ? gp_getenv("TMPDIR") : "/tmp";
    char folder[PATH_MAX] = "";
    gp_append(folder, sizeof folder, "%s/graypath-XXXXXX", parent);
    /* Ctrl-C ends the compiler at once, and this process when the folder is gone. */
    sigset_t interrupts;
    sigset_t before;
    sigemptyset(&interrupts);
    sigaddset(&interrupts, SIGINT);
    sigaddset(&interrupts, SIGTERM);
    sigprocmask(SIG_BLOCK, &interrupts, &before);
    int built = -1;
    if (access(file, R_OK) != 0) {
        gp_fail(error, "cannot read %s: %s", file, strerror(errno));
    } else if (!mkdtemp(folder)) {
        gp_fail(error, "cannot make a folder in %s: %s", parent, strerror(errno));
    } else {
        built = compile_in(folder, file, compiler, &before, error);
        nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return built;
}
