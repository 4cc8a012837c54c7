// Google Benchmark's reporters, fed with repetitions that it timed one at a time.
#ifndef GP_SHIM_REPORTS_H
#define GP_SHIM_REPORTS_H

#include "bench/shim/shim.h"

#include <benchmark/benchmark.h>

#include <memory>
#include <ostream>
#include <vector>

namespace gp {

using Reporter = benchmark::BenchmarkReporter;
using Runs = std::vector<Reporter::Run>;

inline constexpr char CYCLES[] = "cycles_per_point"; // the one counter of our own

// The rows mean, median, stddev and cv, as the library makes them, and spread.
Runs aggregates_of(const Runs &repetitions);

class Report {
  public:
    Report(const gp_shim_report &settings, const Reporter::Context &context, std::ostream &out,
           std::ostream &errors);

    // In JSON, the `notes` join the counters of the median.
    void write(Runs repetitions, Runs aggregates, const benchmark::UserCounters &notes);
    void finish();

  private:
    gp_shim_report settings_;
    std::unique_ptr<Reporter> writer_;
};

} // namespace gp

#endif
