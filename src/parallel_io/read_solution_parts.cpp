#include "parallel_io/read_solution_parts.hpp"

#include <utility>

#include "comm/packing.hpp"
#include "comm/relay.hpp"
#include "io/solution/solution_reader.hpp"
#include "ritzlp/error.hpp"
#include "spread/layout.hpp"

namespace ritzlp {
namespace {

// A batch is the index of its first item, followed by consecutive items of one array and one rank.
void unpack(SolutionArray array, std::string_view batch, SolutionSink& sink) {
  using enum SolutionArray;
  for (auto index = unpack_value<Index>(batch); !batch.empty(); ++index) {
    if (array == kColumnName || array == kRowName) {
      sink.take_name(array, index, unpack_text(batch));
    } else if (array == kColumnBasis || array == kRowBasis) {
      sink.take_status(array, index, unpack_value<BasisStatus>(batch));
    } else {
      sink.take_number(array, index, unpack_value<double>(batch));
    }
  }
}

// Sends the items to their ranks, in batches.
class Dispatcher : public SolutionSink {
 public:
  Dispatcher(const PartLayout& layout, const Ask& ask) : layout_(layout), ask_(ask) {}

  void take_number(SolutionArray array, Index index, double value) override {
    add(array, index, value);
  }
  void take_status(SolutionArray array, Index index, BasisStatus status) override {
    add(array, index, status);
  }
  void take_name(SolutionArray array, Index index, std::string_view name) override {
    add(array, index, name.size());
    batch_ += name;
  }

  void flush() {
    if (!batch_.empty()) ask_(rank_, static_cast<int>(array_), std::exchange(batch_, {}));
  }

 private:
  template <class T>
  void add(SolutionArray array, Index index, const T& item) {
    constexpr std::size_t kBatchBytes = 256 << 10;
    if (array != array_ || index >= end_ || batch_.size() >= kBatchBytes) flush();
    if (batch_.empty()) {
      const Ranges& ranges = is_by_row(array) ? layout_.rows : layout_.columns;
      array_ = array;
      rank_ = ranges.rank_of(index);
      end_ = ranges.end(rank_);
      pack_value(batch_, index);
    }
    pack_value(batch_, item);
  }

  const PartLayout& layout_;
  const Ask& ask_;
  std::string batch_;
  SolutionArray array_{};
  int rank_ = 0;
  Offset end_ = 0;  // of that rank's range
};

}  // namespace

Solution read_solution(Team& team, const std::string& path, const Model& part) {
  const PartLayout layout = PartLayout::of(team, part);
  std::string root_path = path;
  team.broadcast(root_path);
  SolutionStore store(root_path, part,
                      {static_cast<Index>(layout.rows.begin(team.rank())),
                       static_cast<Index>(layout.columns.begin(team.rank()))});
  Solution head;
  const auto dispatch = [&](const Ask& ask) {
    InputStream input(path);
    Dispatcher dispatcher(layout, ask);
    try {
      head = stream_solution(input, path, static_cast<Index>(layout.rows.total()),
                             static_cast<Index>(layout.columns.total()), dispatcher);
    } catch (const InputError&) {
      dispatcher.flush();  // a wrong name in this batch comes first
      throw;
    }
    dispatcher.flush();
  };
  relay(team, dispatch, [&](int array, std::string_view batch) {
    unpack(static_cast<SolutionArray>(array), batch, store);
    return std::string();
  });
  team.broadcast(store.solution.status = head.status);
  team.broadcast(store.solution.objective = head.objective);
  return std::move(store.solution);
}

}  // namespace ritzlp
