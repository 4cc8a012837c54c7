#include "bench/shim.h"
#include "bench/statistics.h"

#include <benchmark/benchmark.h>

#include <map>
#include <string>
#include <vector>

namespace {

std::map<std::string, gp_shim_case *> &cases() {
    static std::map<std::string, gp_shim_case *> by_name;
    return by_name;
}

void run_case(benchmark::State &state, gp_shim_case *benchmark) {
    if (const char *problem = benchmark->prepare(benchmark->user)) {
        state.SkipWithError(problem);
        return;
    }
    while (state.KeepRunningBatch(state.max_iterations)) {
        benchmark->run(benchmark->user, static_cast<uint64_t>(state.max_iterations));
    }
    const auto iterations = static_cast<double>(state.iterations());
    state.SetItemsProcessed(static_cast<int64_t>(iterations * benchmark->points));
    state.SetBytesProcessed(static_cast<int64_t>(iterations * benchmark->bytes));
}

double relative_spread(const std::vector<double> &values) {
    std::vector<double> samples = values;
    const gp_quartiles quartiles = gp_quartiles_of(samples.data(), samples.size());
    return quartiles.median > 0 ? (quartiles.high - quartiles.low) / quartiles.median : 0;
}

// Passes everything on to the reporter that the flags chose, and notes each case's time.
class Recorder : public benchmark::BenchmarkReporter {
  public:
    explicit Recorder(benchmark::BenchmarkReporter *display) : display_(display) {}

    bool ReportContext(const Context &context) override {
        return display_->ReportContext(context);
    }

    void ReportRuns(const std::vector<Run> &runs) override {
        for (const Run &run : runs) {
            gp_shim_case *benchmark = cases().at(run.run_name.function_name);
            if (run.aggregate_name == "spread") {
                benchmark->spread = run.real_accumulated_time;
            } else if (run.iterations > 0 &&
                       (run.aggregate_name.empty() || run.aggregate_name == "median")) {
                benchmark->seconds =
                    run.real_accumulated_time / static_cast<double>(run.iterations);
            }
        }
        display_->ReportRuns(runs);
    }

    void Finalize() override {
        display_->Finalize();
    }

  private:
    benchmark::BenchmarkReporter *display_;
};

} // namespace

const char *gp_shim_start(int argc, char **argv) {
    benchmark::Initialize(&argc, argv);
    return argc > 1 ? argv[1] : nullptr;
}

void gp_shim_describe(const char *key, const char *value) {
    benchmark::AddCustomContext(key, value);
}

void gp_shim_add(gp_shim_case *benchmark) {
    cases()[benchmark->name] = benchmark;
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns what it registers
    benchmark::RegisterBenchmark(benchmark->name, run_case, benchmark)
        ->UseRealTime()
        ->ComputeStatistics("spread", relative_spread, benchmark::StatisticUnit::kPercentage);
}

size_t gp_shim_run(bool *for_people) {
    benchmark::BenchmarkReporter *display = benchmark::CreateDefaultDisplayReporter();
    *for_people = dynamic_cast<benchmark::ConsoleReporter *>(display) != nullptr;
    Recorder recorder(display);
    const size_t matched = benchmark::RunSpecifiedBenchmarks(&recorder);
    benchmark::ClearRegisteredBenchmarks();
    benchmark::Shutdown();
    return matched;
}
