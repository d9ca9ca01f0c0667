#include "coordinator/dispatch/instance_shelf.h"

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>
#include <utility>
#include <vector>

#include "common/base/status.h"
#include "common/formats/instance_reader.h"

namespace flowgrid {
namespace {

// The database must never find the disk full because of the scratch file.
constexpr uintmax_t kDiskToLeave = uintmax_t{1} << 30;

// Lists as their length and their bytes. An error shows in the file's error or end flag.
class ListFile {
 public:
  explicit ListFile(FILE* file) : file_(file) {}

  template <typename List>
  void Write(const List& list) {
    const size_t size = list.size();
    fwrite(&size, sizeof size, 1, file_);
    if (size > 0) fwrite(list.data(), sizeof list[0], size, file_);
  }

  template <typename T>
  std::vector<T> Read() {
    size_t size = 0;
    std::vector<T> list(fread(&size, sizeof size, 1, file_) == 1 ? size : 0);
    if (!list.empty()) list.resize(fread(list.data(), sizeof(T), size, file_));
    return list;
  }

 private:
  FILE* file_;
};

void WriteData(const InstanceData& data, ListFile file) {
  file.Write(data.release);
  file.Write(data.due);
  file.Write(data.weight);
  std::vector<int> shapes;  // For each stage, its machines and the bytes of a setup.
  for (const StageData& stage : data.stages) {
    shapes.push_back(stage.machines);
    shapes.push_back(
        stage.setup.Visit([](auto setups) { return static_cast<int>(sizeof setups[0]); }));
  }
  file.Write(shapes);
  for (const StageData& stage : data.stages) {
    for (const auto* list :
         {&stage.processing, &stage.speed, &stage.initial_setup, &stage.available})
      file.Write(*list);
    file.Write(std::vector<char>(stage.skipped.begin(), stage.skipped.end()));
    stage.setup.Visit([&file](auto setups) { file.Write(setups); });
  }
}

InstanceData ReadData(ListFile file) {
  InstanceData data;
  data.release = file.Read<Time>();
  data.due = file.Read<Time>();
  data.weight = file.Read<double>();
  const std::vector<int> shapes = file.Read<int>();
  for (size_t i = 0; i + 1 < shapes.size(); i += 2) {
    StageData& stage = data.stages.emplace_back();
    stage.machines = shapes[i];
    for (auto* list : {&stage.processing, &stage.speed, &stage.initial_setup, &stage.available})
      *list = file.Read<double>();
    const std::vector<char> skipped = file.Read<char>();
    stage.skipped.assign(skipped.begin(), skipped.end());
    if (shapes[i + 1] == 1) stage.setup = PackedNumbers::Adopt(file.Read<uint8_t>());
    if (shapes[i + 1] == 2) stage.setup = PackedNumbers::Adopt(file.Read<uint16_t>());
    if (shapes[i + 1] > 2) stage.setup = PackedNumbers::Adopt(file.Read<double>());
  }
  return data;
}

}  // namespace

InstanceShelf::InstanceShelf(ReaderPool& readers, std::string folder, size_t memory_bytes)
    : readers_(readers),
      folder_(std::move(folder)),
      cache_(memory_bytes, [this](const std::string& digest, const Instance& instance) {
        Spill(digest, instance);
      }) {}

absl::StatusOr<std::shared_ptr<const Instance>> InstanceShelf::Get(const std::string& digest) {
  return cache_.Get(digest, [&] {
    std::optional<InstanceData> spilled = ReadSpilled(digest);
    return spilled ? Instance::Create(*std::move(spilled)) : Parse(digest);
  });
}

absl::StatusOr<Instance> InstanceShelf::Parse(const std::string& digest) {
  std::string document;
  RETURN_IF_ERROR(readers_.Read([&](StoreReader& store) {
    ASSIGN_OR_RETURN(document, store.ReadPackedInstance(digest));
    return absl::OkStatus();
  }));
  ++parses_;
  return ReadInstanceDocument(std::move(document), digest);
}

void InstanceShelf::Spill(const std::string& digest, const Instance& instance) {
  const std::lock_guard lock(mutex_);
  if (offsets_.contains(digest)) return;
  std::error_code error;
  const uintmax_t room = std::filesystem::space(folder_, error).available;
  if (error || room < kDiskToLeave + instance.memory_bytes()) return;
  if (!file_) {
    std::string path = folder_ + "/flowgrid-instances-XXXXXX";
    const int descriptor = mkostemp(path.data(), O_CLOEXEC);
    if (descriptor < 0) return;
    unlink(path.c_str());
    file_.reset(fdopen(descriptor, "w+"));
  }
  if (!file_ || fseeko(file_.get(), 0, SEEK_END) != 0) return;
  clearerr(file_.get());
  const int64_t offset = ftello(file_.get());
  WriteData(instance.data(), ListFile(file_.get()));
  if (fflush(file_.get()) == 0 && ferror(file_.get()) == 0) offsets_[digest] = offset;
}

std::optional<InstanceData> InstanceShelf::ReadSpilled(const std::string& digest) {
  const std::lock_guard lock(mutex_);
  const auto found = offsets_.find(digest);
  if (found == offsets_.end() || fseeko(file_.get(), found->second, SEEK_SET) != 0)
    return std::nullopt;
  clearerr(file_.get());
  InstanceData data = ReadData(ListFile(file_.get()));
  if (ferror(file_.get()) != 0 || feof(file_.get()) != 0) return std::nullopt;
  return data;
}

}  // namespace flowgrid
