// The library cannot be told in which order to run repetitions, so it is given one case and one
// repetition at a time. Uses only what every version from 1.6.1 on has.
#include "bench/shim/shim.h"
#include "bench/shim/reports.h"
#include "bench/timing/cycles.h"
#include "bench/timing/statistics.h"

#include <algorithm>
#include <functional>
#include <iostream>
#include <map>
#include <optional>
#include <sstream>
#include <string>

namespace {

using gp::CYCLES;
using gp::Reporter;

constexpr double POINTS_BETWEEN_STOP_CHECKS = 1 << 22;

struct Case {
    gp_shim_case *timing = nullptr;
    int64_t family = 0;
    gp::Runs repetitions;
    bool failed = false;
    benchmark::UserCounters notes;
};

struct Session {
    std::map<std::string, Case> cases;
    std::vector<gp::Report> reports;
    std::ostringstream file;
    bool (*should_stop)() = [] { return false; };
};

Session &session() {
    static Session only;
    return only;
}

Case &case_of(const gp_shim_case *timing) {
    return session().cases.at(timing->name);
}

struct Collector : Reporter {
    std::optional<Context> context;
    gp::Runs runs;

    bool ReportContext(const Context &given) override {
        context.emplace(given);
        return true;
    }

    void ReportRuns(const gp::Runs &more) override {
        runs.insert(runs.end(), more.begin(), more.end());
    }
};

using Body = std::function<void(benchmark::State &)>;

void enter([[maybe_unused]] const char *name, [[maybe_unused]] const Body &body) {
#ifndef __clang_analyzer__ // it cannot see that the library owns what it registers
    benchmark::RegisterBenchmark(name, body)->UseRealTime();
#endif
}

size_t run_entered(Collector &collector) {
    const size_t matched = benchmark::RunSpecifiedBenchmarks(&collector);
    benchmark::ClearRegisteredBenchmarks();
    return matched;
}

Reporter::Run run_alone(const char *name, const Body &body) {
    Collector collector;
    enter(name, body);
    run_entered(collector);
    return collector.runs.front();
}

// The library calls this with more and more iterations until they last long enough, which also
// warms the caches and the branch predictors. False if it was stopped.
bool iterate(benchmark::State &state, const gp_shim_case &timing) {
    const auto iterations = static_cast<uint64_t>(state.max_iterations);
    const auto slice = static_cast<uint64_t>(POINTS_BETWEEN_STOP_CHECKS / timing.points) + 1;
    uint64_t done = 0;
    while (state.KeepRunningBatch(state.max_iterations)) {
        for (; done < iterations && !session().should_stop(); done += slice) {
            timing.run(timing.user, std::min(slice, iterations - done));
        }
    }
    if (done < iterations) {
        state.SkipWithError("stopped");
        return false;
    }
    const auto count = static_cast<double>(iterations);
    state.SetItemsProcessed(static_cast<int64_t>(count * timing.points));
    state.SetBytesProcessed(static_cast<int64_t>(count * timing.bytes));
    return true;
}

} // namespace

const char *gp_shim_start(int argc, char **argv) {
    benchmark::Initialize(&argc, argv);
    return argc > 1 ? argv[1] : nullptr;
}

void gp_shim_describe(const char *key, const char *value) {
    benchmark::AddCustomContext(key, value);
}

void gp_shim_add(gp_shim_case *benchmark) {
    session().cases[benchmark->name].timing = benchmark;
    enter(benchmark->name, [](benchmark::State &state) { state.SkipWithError("only selected"); });
}

size_t gp_shim_open(const gp_shim_report *display, const gp_shim_report *file, bool (*stop)()) {
    Session &self = session();
    self.should_stop = stop;
    Collector selection;
    const size_t matched = run_entered(selection);
    for (const Reporter::Run &run : selection.runs) {
        Case &selected = self.cases.at(run.run_name.function_name);
        selected.timing->selected = true;
        selected.family = run.family_index;
    }
    if (selection.context && display) {
        self.reports.emplace_back(*display, *selection.context, std::cout, std::cerr);
    }
    if (selection.context && file) {
        self.reports.emplace_back(*file, *selection.context, self.file, self.file);
    }
    return matched;
}

double gp_shim_repeat(const gp_shim_case *benchmark) {
    bool finished = false;
    Reporter::Run run = run_alone(
        benchmark->name, [&](benchmark::State &state) { finished = iterate(state, *benchmark); });
    if (!finished) {
        return 0;
    }
    // At once, while any slowing of the clock by wide vectors lasts.
    const double cycles_per_second = gp_cycles_per_second();
    const double seconds =
        std::max(run.real_accumulated_time, 1e-9) / static_cast<double>(run.iterations);
    run.counters[CYCLES] = seconds * cycles_per_second / benchmark->points;
    case_of(benchmark).repetitions.push_back(run);
    return seconds;
}

void gp_shim_fail(const gp_shim_case *benchmark, const char *problem) {
    Case &failed = case_of(benchmark);
    failed.failed = true;
    failed.repetitions.push_back(
        run_alone(benchmark->name, [=](benchmark::State &state) { state.SkipWithError(problem); }));
}

double gp_shim_cycles_per_point(const gp_shim_case *benchmark) {
    std::vector<double> cycles;
    for (const Reporter::Run &run : case_of(benchmark).repetitions) {
        if (run.counters.count(CYCLES)) {
            cycles.push_back(run.counters.at(CYCLES));
        }
    }
    return cycles.empty() ? 0 : gp_quartiles_of(cycles.data(), cycles.size()).median;
}

void gp_shim_note(const gp_shim_case *benchmark, const char *key, double value) {
    case_of(benchmark).notes[key] = value;
}

void gp_shim_write(const gp_shim_case *benchmark, bool whole) {
    Case &ended = case_of(benchmark);
    int64_t index = 0;
    for (Reporter::Run &run : ended.repetitions) {
        run.family_index = ended.family;
        run.repetition_index = index++;
        run.repetitions = static_cast<int64_t>(ended.repetitions.size());
    }
    const bool has_aggregates = whole && !ended.failed && ended.repetitions.size() > 1;
    const gp::Runs aggregates = has_aggregates ? gp::aggregates_of(ended.repetitions) : gp::Runs();
    for (gp::Report &report : session().reports) {
        report.write(ended.repetitions, aggregates, ended.notes);
    }
    gp_shim_forget(benchmark);
}

void gp_shim_forget(const gp_shim_case *benchmark) {
    Case &ended = case_of(benchmark);
    ended.repetitions = gp::Runs();
    ended.notes.clear();
}

const char *gp_shim_close() {
    static std::string text;
    for (gp::Report &report : session().reports) {
        report.finish();
    }
    session().reports.clear();
    benchmark::Shutdown();
    text = session().file.str();
    return text.c_str();
}
