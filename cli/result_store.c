#include "cli/result_store.h"
#include "cli/data/file_kind.h"
#include "cli/data/sink.h"
#include "verify/range/result_file.h"
#include "verify/range/run.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool read_source(gp_source *source, gp_result *result, gp_error *error) {
    const gp_foreign_kind *kind;
    if (!gp_unwrap_gzip(source, false, error) || !gp_source_fill(source, GP_SOURCE_BYTES, error) ||
        !gp_find_foreign_kind(source, &kind, error)) {
        return false;
    }
    if (kind) {
        return gp_fail(error, "%s is %s; a result must be JSON, plain or gzipped", source->name,
                       kind->name);
    }
    if (!source->ended) {
        return gp_fail(error, "%s: too large to be a result of graypath verify", source->name);
    }
    source->next += gp_source_starts_with(source, "\xEF\xBB\xBF", 3) ? 3 : 0;
    gp_error cause;
    return gp_result_from_json((const char *)source->bytes + source->next, gp_source_left(source),
                               result, &cause) ||
           gp_fail(error, "%s: %s", source->name, cause.text);
}

bool gp_result_load(const char *name, gp_result *result, gp_error *error) {
    gp_source source;
    const bool loaded = gp_source_open(&source, name, error) && read_source(&source, result, error);
    gp_source_close(&source);
    return loaded;
}

bool gp_result_save(const char *name, const gp_result *result, gp_error *error) {
    char *text = gp_result_to_json(result);
    const bool saved =
        text ? gp_save_file(name, text, strlen(text), error) : gp_fail(error, "out of memory");
    free(text);
    return saved;
}

bool gp_result_resume(const char *name, gp_result *result, gp_error *error) {
    struct stat status;
    if (stat(name, &status) != 0) {
        /* Only a new name is judged, as release 1.0.0 kept states under any. */
        return errno == ENOENT ? gp_check_json_name(name, error)
                               : gp_fail(error, "%s: %s", name, strerror(errno));
    }
    if (!S_ISREG(status.st_mode)) {
        return gp_fail(error, "%s: a state file must be a regular file", name);
    }
    const gp_job wanted = result->job;
    char found[1024] = "";
    if (!gp_result_load(strcmp(name, "-") == 0 ? "./-" : name, result, error)) {
        return false;
    }
    gp_append_job(found, sizeof found, &result->job);
    /* All three workloads were the default, and `all`; the same command now adds scatter. */
    if (result->predates_scatter && result->job.workloads == GP_ALL_WORKLOADS) {
        result->job.scatter = wanted.scatter;
    }
    return gp_same_job(&wanted, &result->job) ||
           gp_fail(error, "%s: belongs to another job:%s", name, found);
}
