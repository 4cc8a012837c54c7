#include "bench/shim/reports.h"
#include "bench/timing/statistics.h"

#include <cmath>
#include <cstring>
#include <numeric>
#include <sstream>
#include <string>

namespace gp {
namespace {

using Run = Reporter::Run;
using Values = std::vector<double>;

double mean(Values &values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double median(Values &values) {
    return gp_quartiles_of(values.data(), values.size()).median;
}

double deviation(Values &values) {
    const double centre = mean(values);
    double squares = 0;
    for (const double value : values) {
        squares += (value - centre) * (value - centre);
    }
    return std::sqrt(squares / static_cast<double>(values.size() - 1));
}

double variation(Values &values) {
    return mean(values) > 0 ? deviation(values) / mean(values) : 0;
}

double spread(Values &values) {
    const gp_quartiles quartiles = gp_quartiles_of(values.data(), values.size());
    return quartiles.median > 0 ? (quartiles.high - quartiles.low) / quartiles.median : 0;
}

struct Statistic {
    const char *name;
    double (*of)(Values &);
    benchmark::StatisticUnit unit;
};

constexpr Statistic STATISTICS[] = {
    {"mean", mean, benchmark::kTime},           {"median", median, benchmark::kTime},
    {"stddev", deviation, benchmark::kTime},    {"cv", variation, benchmark::kPercentage},
    {"spread", spread, benchmark::kPercentage},
};

Run aggregate(const Runs &runs, const Statistic &statistic) {
    const auto over = [&](auto value_of) {
        Values values;
        for (const Run &run : runs) {
            values.push_back(value_of(run));
        }
        return statistic.of(values);
    };
    // Reporters divide a time by the iterations, which in an aggregate count the repetitions.
    const double scale = statistic.unit == benchmark::kTime ? static_cast<double>(runs.size()) : 1;
    const auto time = [&](double Run::*total) {
        return scale * over([&](const Run &run) {
                   return run.*total / static_cast<double>(run.iterations);
               });
    };
    Run row = runs.front();
    row.run_type = Run::RT_Aggregate;
    row.aggregate_name = statistic.name;
    row.aggregate_unit = statistic.unit;
    row.repetition_index = Run::no_repetition_index;
    row.iterations = static_cast<benchmark::IterationCount>(runs.size());
    row.real_accumulated_time = time(&Run::real_accumulated_time);
    row.cpu_accumulated_time = time(&Run::cpu_accumulated_time);
    for (auto &counter : row.counters) {
        counter.second.value =
            over([&](const Run &run) { return run.counters.at(counter.first).value; });
    }
    return row;
}

bool has_format(const gp_shim_report &report, const char *format) {
    return std::strcmp(report.format, format) == 0;
}

std::unique_ptr<Reporter> make_reporter(const gp_shim_report &report) {
    if (has_format(report, "json")) {
        return std::make_unique<benchmark::JSONReporter>();
    }
    if (has_format(report, "csv")) {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations" // the flags still offer it
        return std::unique_ptr<Reporter>(new benchmark::CSVReporter);
#pragma GCC diagnostic pop
    }
    using Console = benchmark::ConsoleReporter;
    return std::make_unique<Console>(static_cast<Console::OutputOptions>(
        (report.color ? Console::OO_Color : 0) | (report.tabular ? Console::OO_Tabular : 0)));
}

} // namespace

Runs aggregates_of(const Runs &repetitions) {
    Runs rows;
    for (const Statistic &statistic : STATISTICS) {
        rows.push_back(aggregate(repetitions, statistic));
    }
    return rows;
}

Report::Report(const gp_shim_report &settings, const Reporter::Context &context, std::ostream &out,
               std::ostream &errors)
    : settings_(settings), writer_(make_reporter(settings)) {
    Reporter::Context wider = context;
    wider.name_field_width += std::strlen("_median");
    std::stringstream heading;
    writer_->SetOutputStream(&out);
    writer_->SetErrorStream(&heading);
    writer_->ReportContext(wider);
    writer_->SetErrorStream(&errors);
    // That warning is about how the library itself was built, and no timed loop is inside it.
    for (std::string line; std::getline(heading, line);) {
        if (!settings.without_context && line.find("built as DEBUG") == std::string::npos) {
            errors << line << '\n';
        }
    }
}

void Report::write(Runs repetitions, Runs aggregates, const benchmark::UserCounters &notes) {
    // CSV takes its columns from the first case, even if that failed, and aborts on any other.
    if (!repetitions.empty() && has_format(settings_, "csv")) {
        repetitions.front().counters.try_emplace(CYCLES);
    }
    if (!repetitions.empty() && (!settings_.aggregates_only || aggregates.empty())) {
        writer_->ReportRuns(repetitions);
    }
    for (Run &row : aggregates) {
        if (row.aggregate_name == "median" && has_format(settings_, "json")) {
            row.counters.insert(notes.begin(), notes.end());
        }
    }
    if (!aggregates.empty()) {
        writer_->ReportRuns(aggregates);
    }
    writer_->GetOutputStream().flush();
}

void Report::finish() {
    writer_->Finalize();
    writer_->GetOutputStream().flush();
}

} // namespace gp
