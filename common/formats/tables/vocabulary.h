// The words by which people label the rows and columns of a shop's tables, in common languages.
#pragma once

#include <span>

namespace flowgrid {

// Of the words in one label, the earliest here decides: "setup time of job" is about setups.
enum class Meaning {
  kChangeover,
  kTotal,
  kDue,
  kDelivery,  // A due date or a stage.
  kRelease,
  kWeight,
  kQuantity,
  kRoute,
  kFigure,  // Some other number, such as a price or a priority.
  kFamily,
  kRemark,
  kMachines,
  kStage,
  kProcess,  // What a stage does, such as mixing.
  kDuration,
  kDate,
  kJob,
  kItem,  // Usually a job, but "task 1" may be a job's first operation.
  kName,
  kNumber,
  kUnknown,
  kFiller,
  // These count only in a table of changeovers.
  kFrom,
  kTo,
  kInitial,
};

// Spaces separate the words. A * at an end stands for any letters, and a _ joins two words. Letter
// case and accents do not count. Chinese, Japanese and Korean words match anywhere.
struct WordList {
  Meaning meaning;
  const char* words;
};
std::span<const WordList> Vocabulary();

// `seconds` is 0 for a unit that is no time.
struct UnitWords {
  const char* name;
  double seconds;
  const char* words;
};
std::span<const UnitWords> UnitVocabulary();

}  // namespace flowgrid
