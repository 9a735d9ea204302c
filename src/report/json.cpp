#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "model/basis_status.hpp"
#include "options/enumerators.hpp"
#include "options/named_fields.hpp"
#include "report/run.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::report {
namespace {

using Json = nlohmann::ordered_json;

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

// Each struct lists its fields once, for both directions: `visit` is a Writer or a Reader.
void fields(ModelSummary& model, auto visit) {
  visit("file", model.file);
  visit("name", model.name);
  visit("sense", model.sense);
  visit("rows", model.rows);
  visit("columns", model.columns);
  visit("nonzeros", model.nonzeros);
}

void fields(Options& options, auto visit) { visit_options(options, visit); }

void fields(IterationRecord& record, auto visit) {
  visit("iteration", record.iteration);
  visit("primal_objective", record.primal_objective);
  visit("dual_objective", record.dual_objective);
  visit("primal_residual", record.primal_residual);
  visit("dual_residual", record.dual_residual);
  visit("mu", record.mu);
  visit("primal_step", record.primal_step);
  visit("dual_step", record.dual_step);
  visit("preconditioner", record.preconditioner);
  visit("eta", record.eta);
  visit("cg_iterations", record.cg_iterations);
  visit.spectrum(record.ritz);
  visit("factor_nonzeros", record.factor_nonzeros);
  visit("basis_exchanges", record.basis_exchanges);
  visit("work", record.work);
  visit("seconds", record.seconds);
  visit("note", record.note);
  visit("drop", record.drop);
  visit("complete", record.complete);
  visit("solver_work", record.solver_work);
  visit("predicted_work", record.predicted_work);
}

void fields(DecisionRecord& decision, auto visit) {
  visit("iteration", decision.iteration);
  visit("mid_iteration", decision.mid_iteration);
  visit("reason", decision.reason);
  visit("predicted_work", decision.predicted_work);
}

void fields(PhaseTime& phase, auto visit) {
  visit("name", phase.name);
  visit("seconds", phase.seconds);
}

void fields(RankLoad& load, auto visit) {
  visit("rows", load.rows);
  visit("columns", load.columns);
  visit("nonzeros", load.nonzeros);
  visit("work", load.work);
  visit("messages", load.messages);
  visit("message_bytes", load.message_bytes);
  visit("reductions", load.reductions);
  visit("peak_rss_mb", load.peak_rss_mb);
}

void fields(DataRange& range, auto visit) {
  visit("kind", range.kind);
  visit("least", range.least);
  visit("greatest", range.greatest);
}

void fields(NamedLimit& limit, auto visit) {
  visit("name", limit.name);
  visit("index", limit.index);
  visit("is_row", limit.is_row);
  visit("is_upper", limit.is_upper);
  visit("limit", limit.limit);
  visit("value", limit.value);
  visit("share", limit.share);
}

void fields(NameFamily& family, auto visit) {
  visit("name", family.name);
  visit("members", family.members);
  visit("share", family.share);
}

void fields(Explanation& explanation, auto visit) {
  visit("members", explanation.members);
  visit.list("suspects", explanation.suspects);
  visit.list("families", explanation.families);
  visit("moves", explanation.moves);
  visit.list("repair", explanation.repair);
}

void fields(Run& run, auto visit) {
  Result& result = run.result;
  visit("status", result.solution.status);
  visit("objective", result.solution.objective);
  visit.rank_summary(result.ranks);
  visit("seconds", run.seconds);
  visit_numbers(result, visit);
  visit.vertex(result.solution);
  visit("version", run.version);
  visit.object("model", run.model);
  visit.object("options", run.options);
  visit.list("data_ranges", result.data_ranges);
  visit.list("violations", result.violations);
  visit.object("explanation", result.explanation);
  visit.list("phases", result.phases);
  visit.list("rank_loads", result.ranks);
  visit.list("iterations", result.iterations);
  visit.list("decisions", result.decisions);
}

std::string_view to_string(Sense sense) {
  return sense == Sense::kMinimize ? "minimize" : "maximize";
}

struct Writer {
  Json& json;

  template <class T>
  void operator()(const char* key, const T& value) const {
    if constexpr (std::is_enum_v<T>) {
      json[key] = to_string(value);
    } else {
      json[key] = value;
    }
  }
  template <class T>
  void operator()(const char* key, const std::optional<T>& value) const {
    json[key] = value ? Json(*value) : Json();
  }
  void object(const char* key, auto& value) const { fields(value, Writer{json[key]}); }
  void list(const char* key, auto& values) const {
    Json& array = json[key] = Json::array();
    for (auto& value : values) fields(value, Writer{array.emplace_back()});
  }
  void spectrum(const std::optional<Spectrum>& ritz) const {
    const Spectrum known = ritz.value_or(Spectrum{kNan, kNan});
    json["ritz_min"] = known.min;
    json["ritz_max"] = known.max;
    json["kappa"] = known.kappa();
  }
  void vertex(const Solution& solution) const { json["vertex"] = has_basis(solution); }
  void rank_summary(const std::vector<RankLoad>& ranks) const {
    json["ranks"] = ranks.size();
    Json& peaks = json["peak_rss_mb"] = Json::array();
    for (const RankLoad& load : ranks) peaks.push_back(load.peak_rss_mb);
  }
};

// A field that is absent keeps its default, so records of other versions can be read.
struct Reader {
  const Json& json;

  template <class T>
  void operator()(const char* key, T& value) const {
    if (!json.contains(key)) return;
    const Json& field = json.at(key);
    if constexpr (std::is_enum_v<T>) {
      const auto text = field.get<std::string>();
      for (const T each : enumerators<T>()) {
        value = each;
        if (to_string(value) == text) return;
      }
      throw InputError(fmt::format("\"{}\" has an unknown value", key));
    } else if constexpr (std::is_floating_point_v<T>) {
      value = field.is_null() ? kNan : field.get<T>();
    } else {
      field.get_to(value);
    }
  }
  template <class T>
  void operator()(const char* key, std::optional<T>& value) const {
    if (json.contains(key) && !json.at(key).is_null()) value = json.at(key).get<T>();
  }
  void object(const char* key, auto& value) const {
    if (json.contains(key)) fields(value, Reader{json.at(key)});
  }
  void list(const char* key, auto& values) const {
    if (!json.contains(key)) return;
    for (const Json& item : json.at(key)) fields(values.emplace_back(), Reader{item});
  }
  void spectrum(std::optional<Spectrum>& ritz) const {
    std::optional<double> min, max;
    (*this)("ritz_min", min);
    (*this)("ritz_max", max);
    if (min && max) ritz = Spectrum{*min, *max};
  }
  void vertex(const Solution& /*solution*/) const {}                  // a record holds no basis
  void rank_summary(const std::vector<RankLoad>& /*ranks*/) const {}  // repeats "rank_loads"
};

}  // namespace

std::string to_json(const Run& run) {
  Json json;
  // fields() serves the Reader too, so it takes no const; a Writer changes nothing.
  fields(const_cast<Run&>(run), Writer{json});
  return json.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string to_json(IterationRecord record) {
  Json json;
  fields(record, Writer{json});
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Run from_json(std::string_view text, std::string_view source) {
  const auto refusal = [&](const std::exception& cause) {
    return InputError(fmt::format("{}: not a record written by --json: {}", source, cause.what()));
  };
  try {
    const Json json = Json::parse(text);
    for (const char* key : {"status", "iterations"}) {
      if (!json.contains(key)) throw InputError(fmt::format("it has no \"{}\"", key));
    }
    Run run;
    fields(run, Reader{json});
    if (std::isnan(run.options.time_limit)) run.options.time_limit = kInfinity;
    if (std::isnan(run.options.checkpoint_every)) run.options.checkpoint_every = kInfinity;
    return run;
  } catch (const Json::exception& error) {
    throw refusal(error);
  } catch (const InputError& error) {
    throw refusal(error);
  }
}

}  // namespace ritzlp::report
