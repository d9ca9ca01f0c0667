// Which instance a row of someone else's table means: TA1, set/ta001.txt or tai20_5_0 for ta001.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace flowgrid {

struct NameMatchTarget {
  std::string name;
  std::vector<std::string> spellings;  // With its folders, and with its file's extension.
};

struct NameMatch {
  std::vector<int> targets = {};  // Those that fit equally well.
  bool as_written = false;        // It is the name or a spelling, in any letter case.
};

// A match for each row, which may have several names. The more of a path agrees, the better the
// fit, and an instance takes only the rows that fit it best. `admits` can rule a pair out.
std::vector<NameMatch> MatchNames(
    const std::vector<std::vector<std::string>>& rows, const std::vector<NameMatchTarget>& targets,
    const std::function<bool(int row, int target, bool as_written)>& admits);

}  // namespace flowgrid
