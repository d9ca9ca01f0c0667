#include "common/shop/digest.h"

#include <openssl/evp.h>

#include <bit>
#include <cstdint>
#include <memory>
#include <new>

#include "absl/strings/escaping.h"

namespace flowgrid {
namespace {

// The canonical form is a series of lists, each preceded by its length. A whole number below 255
// is one byte; any other is the byte 255 and its IEEE 754 bits, least significant byte first.
class Hasher {
 public:
  Hasher() : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
    if (!context_ || EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr) != 1) {
      throw std::bad_alloc();
    }
  }

  void Add(double value) {
    if (value < 255 && static_cast<uint8_t>(value) == value) {
      pending_.push_back(static_cast<char>(static_cast<uint8_t>(value)));
      return;
    }
    pending_.push_back('\xff');
    const auto bits = std::bit_cast<uint64_t>(value);
    for (int shift = 0; shift < 64; shift += 8)
      pending_.push_back(static_cast<char>(bits >> shift));
  }

  template <typename Values>
  void AddList(const Values& values) {
    Add(static_cast<double>(values.size()));
    for (const auto value : values) Add(value);
    EVP_DigestUpdate(context_.get(), pending_.data(), pending_.size());
    pending_.clear();
  }

  // Requires that a list came last.
  std::string Finish() {
    std::string digest(32, '\0');
    EVP_DigestFinal_ex(context_.get(), reinterpret_cast<unsigned char*>(digest.data()), nullptr);
    return absl::BytesToHexString(digest);
  }

 private:
  std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context_;
  std::string pending_;
};

}  // namespace

std::string InstanceDigest(const Instance& instance) {
  Hasher hasher;
  hasher.Add(instance.stages());
  for (const StageData& stage : instance.data().stages) {
    hasher.Add(stage.machines);
    hasher.AddList(stage.processing);
    hasher.AddList(stage.skipped);
    hasher.AddList(stage.speed);
    stage.setup.Visit([&hasher](auto setups) { hasher.AddList(setups); });
    hasher.AddList(stage.initial_setup);
    hasher.AddList(stage.available);
  }
  hasher.AddList(instance.data().release);
  hasher.AddList(instance.data().due);
  return hasher.Finish();
}

std::string DigestWithWeights(const Instance& instance) {
  if (!instance.has_weights()) return InstanceDigest(instance);
  Hasher hasher;
  hasher.AddList(instance.data().weight);
  return InstanceDigest(instance) + hasher.Finish();
}

std::string DigestWithoutWeights(const std::string& digest) {
  constexpr size_t kHexadecimalDigits = 64;
  return digest.substr(0, kHexadecimalDigits);
}

}  // namespace flowgrid
