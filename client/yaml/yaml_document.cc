#include "client/yaml/yaml_document.h"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <sstream>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/text/numbers.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using Kind = YamlNode::Kind;

constexpr char kAdviceOnLists[] = "; put several values in brackets, as in [1, 2]";
constexpr size_t kMaxDepth = 16;
// Aliases can multiply a small file without end.
constexpr size_t kMaxTreeBytes = size_t{256} << 20;

size_t BytesOf(const YamlNode& node) {
  size_t bytes = sizeof node + node.place.size() + node.key.size() + node.text.size();
  for (const YamlNode& child : node.children) bytes += BytesOf(child);
  return bytes;
}

// Builds the tree from the parser's events, and throws as the parser does.
class TreeBuilder final : public YAML::EventHandler {
 public:
  explicit TreeBuilder(absl::string_view file) : file_(file) {}

  YamlNode& root() { return root_; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // The parser starts one empty document after another on text that it cannot take.
    if (mark.pos == document_start_) throw YAML::ParserException(mark, "unexpected text");
    document_start_ = mark.pos;
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    Add(Node(Kind::kEmpty, mark), mark, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (!anchors_.contains(anchor)) throw YAML::ParserException(mark, "a value contains itself");
    Charge(BytesOf(anchors_.at(anchor)), mark);
    Add(anchors_.at(anchor), mark, YAML::NullAnchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                const std::string& value) override {
    if (ValidUtf8Prefix(value) < value.size())
      throw YAML::ParserException(mark, "an escape is not UTF-8");
    YamlNode node = Node(Kind::kScalar, mark);
    node.text = value;
    Add(std::move(node), mark, anchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    Open(Kind::kList, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    Open(Kind::kMap, mark, anchor);
  }
  void OnSequenceEnd() override { Close(); }
  void OnMapEnd() override { Close(); }

 private:
  struct Frame {
    YamlNode node;
    YAML::Mark mark;
    YAML::anchor_t anchor;
    std::optional<YamlNode> key = {};  // In a map, while its value is awaited.
    std::set<std::string> keys = {};
  };

  void Charge(size_t bytes, const YAML::Mark& mark) {
    bytes_ += bytes;
    if (bytes_ > kMaxTreeBytes) throw YAML::ParserException(mark, "the document is too large");
  }

  YamlNode Node(Kind kind, const YAML::Mark& mark) {
    YamlNode node;
    node.kind = kind;
    node.place = absl::StrCat(file_, ":", mark.line + 1);
    Charge(BytesOf(node), mark);
    return node;
  }

  void Open(Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (open_.size() == kMaxDepth)
      throw YAML::ParserException(mark, "values are nested too deeply");
    open_.push_back({Node(kind, mark), mark, anchor});
  }

  void Close() {
    Frame frame = std::move(open_.back());
    open_.pop_back();
    Add(std::move(frame.node), frame.mark, frame.anchor);
  }

  void Add(YamlNode node, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      Charge(BytesOf(node), mark);
      anchors_[anchor] = node;
    }
    if (open_.empty()) {
      if (node.kind == Kind::kEmpty) return;
      if (root_.kind != Kind::kEmpty) {
        throw YAML::ParserException(mark, "a second document starts here; check the indentation");
      }
      root_ = std::move(node);
      return;
    }
    Frame& parent = open_.back();
    if (parent.node.kind == Kind::kMap && !parent.key) {
      if (node.kind != Kind::kScalar) throw YAML::ParserException(mark, "a key must be a word");
      if (!parent.keys.insert(node.text).second) {
        throw YAML::ParserException(mark, Quoted(node.text) + " is given twice");
      }
      parent.key = std::move(node);
      return;
    }
    if (parent.key) {
      node.key = parent.key->text;
      node.place = parent.key->place;
      Charge(node.key.size() * node.children.size(), mark);
      for (YamlNode& child : node.children) {
        if (node.kind == Kind::kList) child.key = node.key;
      }
      parent.key.reset();
    }
    parent.node.children.push_back(std::move(node));
  }

  absl::string_view file_;
  std::vector<Frame> open_;
  std::map<YAML::anchor_t, YamlNode> anchors_;
  YamlNode root_;
  size_t bytes_ = 0;
  int document_start_ = -1;
};

// YAML gives a meaning to the characters of file patterns and placeholders. Empty if the line has
// no such word.
std::string AdviceOnQuotes(absl::string_view line) {
  for (absl::string_view word : absl::StrSplit(line, ' ', absl::SkipEmpty())) {
    if (word[0] == '#') break;
    const auto has_spare = [&word](char bracket, char partner) {
      return std::ranges::count(word, bracket) > std::ranges::count(word, partner);
    };
    while (absl::ConsumeSuffix(&word, ",") ||
           (has_spare('}', '{') && absl::ConsumeSuffix(&word, "}")) ||
           (has_spare(']', '[') && absl::ConsumeSuffix(&word, "]")) ||
           (has_spare('{', '}') && absl::ConsumePrefix(&word, "{")) ||
           (has_spare('[', ']') && absl::ConsumePrefix(&word, "["))) {
    }
    if (word.empty() || word.back() == ':' || word.find_first_of("\"'") != word.npos) continue;
    const bool enclosed = word[0] == '[' && word.back() == ']';
    if (word[0] == '*') return "; put a pattern that starts with * in quotes";
    if (absl::StrContains(word, '?') ||
        (!enclosed && (word.find_first_of("[{", 1) != word.npos ||
                       word.find_first_of("]}") < word.size() - 1))) {
      return absl::StrCat("; put a word with ? [ ] { or } in quotes, as in ", Quoted(word));
    }
  }
  return "";
}

absl::StatusOr<YamlNode> ParseSpaced(const std::string& text, absl::string_view file) {
  std::istringstream stream(text);
  TreeBuilder builder(file);
  try {
    for (YAML::Parser parser(stream); parser.HandleNextDocument(builder);) continue;
  } catch (const YAML::Exception& error) {
    const std::vector<absl::string_view> lines =
        absl::StrSplit(absl::StripSuffix(text, "\n"), '\n');
    const int line = std::clamp(error.mark.line + 1, 1, static_cast<int>(lines.size()));
    std::string advice = AdviceOnQuotes(lines[line - 1]);
    if (advice.empty() && error.msg == YAML::ErrorMsg::END_OF_MAP)
      advice = "; check the indentation";
    if (advice.empty() && error.msg == YAML::ErrorMsg::MAP_VALUE)
      advice =
          R"(; check the indentation, and write "- name: ig" for an entry that has further keys)";
    return BadInputAt(file, line, "invalid YAML: ", error.msg, advice);
  }
  if (builder.root().kind == Kind::kEmpty) return BadInputAt(file, 1, "the file is empty");
  return std::move(builder.root());
}

// Only in the indentation, which includes the dashes of list entries.
std::string ExpandTabs(absl::string_view text, size_t width) {
  std::string expanded;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    const size_t start = expanded.size();
    const size_t indent = std::min(line.find_first_not_of(" \t-"), line.size());
    for (const char letter : line.substr(0, indent)) {
      const size_t column = expanded.size() - start;
      expanded.append(letter == '\t' ? width - column % width : 1, letter == '\t' ? ' ' : letter);
    }
    absl::StrAppend(&expanded, line.substr(indent), "\n");
  }
  expanded.pop_back();
  return expanded;
}

// The first node at which two trees differ, or null.
const YamlNode* FirstDifference(const YamlNode& a, const YamlNode& b) {
  if (a.kind != b.kind || a.key != b.key || a.text != b.text) return &a;
  for (size_t i = 0; i < std::min(a.children.size(), b.children.size()); ++i) {
    if (const YamlNode* difference = FirstDifference(a.children[i], b.children[i]))
      return difference;
  }
  return a.children.size() == b.children.size() ? nullptr : &a;
}

}  // namespace

const YamlNode* YamlNode::Find(absl::string_view name) const {
  const auto found =
      std::ranges::find_if(children, [name](const YamlNode& child) { return child.key == name; });
  return kind == Kind::kMap && found != children.end() ? &*found : nullptr;
}

absl::Status YamlNode::CheckMap(absl::string_view what, const std::vector<std::string>& keys,
                                HomeFinder home_of) const {
  if (kind != Kind::kMap) {
    return Error(what, " must be \"key: value\" pairs, with keys from ", ListOf(keys, "and"));
  }
  for (const YamlNode& child : children) {
    if (std::ranges::count(keys, child.key) == 0) {
      std::string home = home_of(child.key);
      if (absl::StrContains(child.key, ':')) home = "; put a space after the colon";
      if (child.kind == Kind::kEmpty && ParseNumber(child.key)) home = kAdviceOnLists;
      return child.Error(what, " has no key ", Quoted(child.key),
                         home.empty() ? Suggest(child.key, keys) : home);
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> YamlNode::Scalar() const {
  if (kind == Kind::kScalar && !text.empty()) return text;
  if (kind == Kind::kList || kind == Kind::kMap)
    return Error(Quoted(key), " takes a plain value here");
  return Error(Quoted(key), " lacks a value");
}

absl::StatusOr<std::vector<const YamlNode*>> YamlNode::Entries() const {
  if (kind == Kind::kEmpty || (kind == Kind::kList && children.empty())) {
    return Error(Quoted(key), " lacks a value", ParseNumber(key) ? kAdviceOnLists : "");
  }
  if (kind != Kind::kList) return std::vector{this};
  std::vector<const YamlNode*> entries;
  for (const YamlNode& child : children) entries.push_back(&child);
  return entries;
}

absl::StatusOr<std::vector<std::string>> YamlNode::Scalars() const {
  ASSIGN_OR_RETURN(const std::vector<const YamlNode*> entries, Entries());
  std::vector<std::string> texts;
  for (const YamlNode* entry : entries) {
    ASSIGN_OR_RETURN(texts.emplace_back(), entry->Scalar());
  }
  return texts;
}

absl::StatusOr<YamlNode> ParseYaml(const std::string& source, absl::string_view file) {
  RETURN_IF_ERROR(RequireUtf8(source, file));
  // Text copied from a web page has no-break spaces.
  const std::string text = absl::StrReplaceAll(source, {{"\u00a0", " "}});
  absl::StatusOr<YamlNode> chosen = ParseSpaced(ExpandTabs(text, 2), file);
  if (!absl::StrContains(text, '\t')) return chosen;
  for (const size_t width : {4, 8}) {
    absl::StatusOr<YamlNode> other = ParseSpaced(ExpandTabs(text, width), file);
    if (!other.ok()) continue;
    if (!chosen.ok()) {
      chosen = std::move(other);
    } else if (const YamlNode* difference = FirstDifference(*chosen, *other)) {
      return difference->Error("the meaning depends on the width of a tab; indent with spaces");
    }
  }
  return chosen;
}

}  // namespace flowgrid
