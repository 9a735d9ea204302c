#include "python/convert.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <memory>

#include "ritzlp/error.hpp"

namespace ritzlp::python {
namespace {

// Each struct lists its fields once, for both directions: read() and write().
void fields(Model& model, auto visit) {
  visit("name", model.name);
  visit("sense", model.sense);
  visit("offset", model.offset);
  visit("rows", model.matrix.rows);
  visit("start", model.matrix.start);
  visit("index", model.matrix.index);
  visit("value", model.matrix.value);
  visit("hessian_start", model.hessian.start);
  visit("hessian_index", model.hessian.index);
  visit("hessian_value", model.hessian.value);
  visit("cost", model.cost);
  visit("column_lower", model.column_lower);
  visit("column_upper", model.column_upper);
  visit("row_lower", model.row_lower);
  visit("row_upper", model.row_upper);
  visit("column_names", model.column_names);
  visit("row_names", model.row_names);
}

void fields(Solution& solution, auto visit) {
  visit("status", solution.status);
  visit("objective", solution.objective);
  visit("value", solution.value);
  visit("reduced_cost", solution.reduced_cost);
  visit("activity", solution.activity);
  visit("dual", solution.dual);
  visit("row_ray", solution.row_ray);
  visit("column_ray", solution.column_ray);
  visit("column_basis", solution.column_basis);
  visit("row_basis", solution.row_basis);
  visit("cost_lower", solution.cost_lower);
  visit("cost_upper", solution.cost_upper);
  visit("side_lower", solution.side_lower);
  visit("side_upper", solution.side_upper);
  visit("column_iis", solution.column_iis);
  visit("row_iis", solution.row_iis);
}

void fields(Start& start, auto visit) {
  visit("column_names", start.column_names);
  visit("row_names", start.row_names);
  visit("value", start.value);
  visit("dual", start.dual);
  visit("column_basis", start.column_basis);
  visit("row_basis", start.row_basis);
}

// An array of enumerators holds their numbers.
template <class T>
using Stored = std::conditional_t<std::is_enum_v<T>, std::uint8_t, T>;

template <class T>
void take(nb::handle source, T& target) {
  target = nb::cast<T>(source);
}

template <class T>
requires std::is_scalar_v<T>
void take(nb::handle source, std::vector<T>& target) {
  const auto array = nb::cast<nb::ndarray<const Stored<T>, nb::ndim<1>, nb::c_contig>>(source);
  target.resize(array.size());
  for (std::size_t k = 0; k < target.size(); ++k) target[k] = static_cast<T>(array.data()[k]);
}

void take(nb::handle source, Sense& target) {
  target = nb::cast<bool>(source) ? Sense::kMaximize : Sense::kMinimize;
}

void take(nb::handle source, Status& target) {
  const std::optional<Status> status = parse_status(nb::cast<std::string>(source));
  if (!status) throw InputError("the solution's status is unknown");
  target = *status;
}

nb::object give(const auto& source) { return nb::cast(source); }
nb::object give(Sense sense) { return nb::cast(sense == Sense::kMaximize); }
nb::object give(Status status) { return to_python(std::string(to_string(status))); }

template <class T>
requires std::is_scalar_v<T> nb::object give(std::vector<T>& source) {
  auto owned = std::make_unique<std::vector<T>>(std::move(source));
  std::vector<T>& vector = *owned;
  const nb::capsule owner(owned.release(), [](void* pointer) noexcept {
    delete static_cast<std::vector<T>*>(pointer);
  });
  return nb::cast(nb::ndarray<nb::numpy, Stored<T>>(vector.data(), {vector.size()}, owner));
}

template <class Struct>
Struct read(const nb::dict& source) {
  Struct target;
  fields(target, [&](const char* key, auto& field) { take(source[key], field); });
  return target;
}

nb::dict write(auto& source) {
  nb::dict target;
  fields(source, [&](const char* key, auto& field) { target[key] = give(field); });
  return target;
}

}  // namespace

std::string to_text(const nb::bytes& bytes) {
  std::string text(bytes.c_str(), bytes.size());
  if (text.find('\0') != std::string::npos) throw InputError("a path or an option holds a null");
  return text;
}

nb::str to_python(const std::string& text) {
  PyObject* decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (!decoded) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

Options to_options(const nb::dict& settings) {
  Options options;
  for (const auto [name, value] : settings) {
    set_option(options, nb::cast<std::string>(name), to_text(nb::cast<nb::bytes>(value)));
  }
  return options;
}

Model to_model(const nb::dict& fields) { return read<Model>(fields); }
Solution to_solution(const nb::dict& fields) { return read<Solution>(fields); }
Start to_start(const nb::dict& fields) { return read<Start>(fields); }

nb::dict to_python(Model model) { return write(model); }
nb::dict to_python(Solution solution) { return write(solution); }
nb::dict to_python(Start start) { return write(start); }

}  // namespace ritzlp::python
