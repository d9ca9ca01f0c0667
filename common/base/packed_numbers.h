#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <utility>
#include <variant>
#include <vector>

namespace flowgrid {

// A list of doubles, held in one or two bytes each for as long as all are small whole numbers.
// The five million setups of a 500x20 benchmark instance take 5 MB instead of 40.
class PackedNumbers {
 public:
  PackedNumbers() = default;
  PackedNumbers(std::initializer_list<double> values);
  // Takes back what Visit gave.
  template <typename T>
  static PackedNumbers Adopt(std::vector<T> values) {
    PackedNumbers numbers;
    numbers.values_ = std::move(values);
    return numbers;
  }

  void push_back(double value) {
    auto* bytes = std::get_if<std::vector<uint8_t>>(&values_);
    if (bytes != nullptr && Fits<uint8_t>(value)) {
      bytes->push_back(static_cast<uint8_t>(value));
    } else {
      WidenAndPush(value);
    }
  }

  // Calls `visitor` with a std::span over the values in their stored type.
  template <typename Visitor>
  auto Visit(const Visitor& visitor) const {
    return std::visit([&](const auto& values) { return visitor(std::span(values)); }, values_);
  }

  double operator[](size_t index) const {
    return Visit([index](auto values) { return static_cast<double>(values[index]); });
  }
  size_t size() const {
    return Visit([](auto values) { return values.size(); });
  }
  size_t bytes() const {
    return Visit([](auto values) { return values.size_bytes(); });
  }
  bool empty() const { return size() == 0; }

  void Append(const PackedNumbers& other);
  std::vector<double> Unpack() const;

 private:
  template <typename T>
  static bool Fits(double value) {
    return value >= 0 && value <= static_cast<T>(-1) && static_cast<T>(value) == value;
  }

  void WidenAndPush(double value);

  std::variant<std::vector<uint8_t>, std::vector<uint16_t>, std::vector<double>> values_;
};

}  // namespace flowgrid
