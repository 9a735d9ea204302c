#include "audit/output.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <nlohmann/json.hpp>

namespace ritzlp::audit {
namespace {

using Json = nlohmann::ordered_json;

struct Comparison {
  const char* name;
  std::optional<double> ritz, slepc;

  std::optional<double> error() const { return relative_error(ritz, slepc); }
};

std::array<Comparison, 3> compare(const Finding& finding) {
  std::array<Comparison, 3> all = {{{"min", {}, finding.slepc.min},
                                    {"max", {}, finding.slepc.max},
                                    {"kappa", {}, finding.kappa()}}};
  if (const std::optional<Spectrum>& ritz = finding.record.ritz) {
    all[0].ritz = ritz->min;
    all[1].ritz = ritz->max;
    all[2].ritz = ritz->kappa();
  }
  return all;
}

bool converged(const Finding& finding) { return finding.slepc.min && finding.slepc.max; }

std::string cell(std::optional<double> value, int decimals) {
  return value ? fmt::format("{:.{}e}", *value, decimals) : "-";
}

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

Json to_json(const Finding& finding) {
  Json json;
  json["iteration"] = finding.record.iteration;
  json["preconditioner"] = to_string(finding.record.preconditioner);
  json["cg_iterations"] = finding.record.cg_iterations;
  json["rows"] = finding.rows;
  json["converged"] = converged(finding);
  for (const Comparison& each : compare(finding)) {
    json[each.name] = {{"ritz", or_null(each.ritz)},
                       {"slepc", or_null(each.slepc)},
                       {"error", or_null(each.error())}};
  }
  json["missed"] = or_null(finding.missed());
  json["spectrum"] = finding.spectrum.empty() ? Json() : Json(finding.spectrum);
  return json;
}

}  // namespace

std::string table_heading() {
  std::string groups(20, ' '), columns = fmt::format("{:>4} {:<9} {:>5}", "iter", "precond", "cg");
  for (const char* group : {" smallest eigenvalue ", " largest eigenvalue ", " kappa "}) {
    groups += fmt::format("  {:-^28}", group);
    columns += fmt::format("  {:>9} {:>9} {:>8}", "Ritz", "SLEPc", "error");
  }
  return fmt::format("\n{}  {:-^26}\n{}  {:>9} {:>9} {:>6}", groups, " LAPACK ", columns,
                     "smallest", "largest", "missed");
}

std::string table_line(const Finding& finding) {
  const IterationRecord& record = finding.record;
  std::string line = fmt::format("{:4} {:<9} {:5}", record.iteration,
                                 to_string(record.preconditioner), record.cg_iterations);
  for (const Comparison& each : compare(finding)) {
    line += fmt::format("  {:>9} {:>9} {:>8}", cell(each.ritz, 3), cell(each.slepc, 3),
                        cell(each.error(), 1));
  }
  if (!finding.spectrum.empty()) {
    const std::optional<Index> missed = finding.missed();
    line += fmt::format("  {:>9} {:>9} {:>6}", cell(finding.spectrum.front(), 3),
                        cell(finding.spectrum.back(), 3), missed ? std::to_string(*missed) : "-");
  }
  if (!converged(finding)) line += "  SLEPc did not converge";
  return line;
}

std::string summary(std::span<const Finding> findings) {
  if (findings.empty()) return "Nothing to audit: the solve took no iteration";
  std::map<Preconditioner, std::vector<double>> shares;
  for (const Finding& finding : findings) {
    const std::optional<double> error = compare(finding).back().error();
    if (error) shares[finding.record.preconditioner].push_back(1 + *error);
  }
  std::string text;
  for (auto& [preconditioner, share] : shares) {
    std::sort(share.begin(), share.end());
    text += fmt::format("Ritz kappa over SLEPc's under {}: median {:.3g}, least {:.3g}, of {}\n",
                        to_string(preconditioner), share[share.size() / 2], share.front(),
                        share.size());
  }
  return text + fmt::format("SLEPc converged in {} of {} iterations",
                            std::count_if(findings.begin(), findings.end(), converged),
                            findings.size());
}

std::string to_json(const report::Run& run, std::span<const Finding> findings) {
  Json json = Json::parse(report::to_json(run));
  Json& list = json["audit"] = Json::array();
  for (const Finding& finding : findings) list.push_back(to_json(finding));
  return json.dump(1) + '\n';
}

}  // namespace ritzlp::audit
