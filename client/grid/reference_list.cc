#include "client/grid/reference_list.h"

#include "client/grid/reference_rows.h"
#include "common/formats/reference_file.h"
#include "common/references/best_known.h"
#include "common/references/table_source.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

std::string NoHome(absl::string_view) { return ""; }

absl::StatusOr<ReferenceChoice> ReadReferenceChoice(const YamlNode& reference) {
  ReferenceChoice choice;
  RETURN_IF_ERROR(
      reference.CheckMap("a reference", {"file", "sheet", "instance", "value", "where"}, NoHome));
  if (reference.Find("file") == nullptr) return reference.Error("the reference lacks \"file\"");
  if (const YamlNode* sheet = reference.Find("sheet")) {
    ASSIGN_OR_RETURN(choice.sheet, sheet->Scalar());
  }
  if (const YamlNode* instance = reference.Find("instance")) {
    ASSIGN_OR_RETURN(choice.instance, instance->Scalar());
  }
  if (const YamlNode* value = reference.Find("value")) {
    ASSIGN_OR_RETURN(choice.value, value->Scalar());
  }
  const YamlNode* where = reference.Find("where");
  if (where == nullptr) return choice;
  if (where->kind != YamlNode::Kind::kMap)
    return where->Error("\"where\" takes columns and their texts, as in {problem: PFSP}");
  for (const YamlNode& filter : where->children) {
    ASSIGN_OR_RETURN(choice.where[filter.key], filter.Scalars());
  }
  return choice;
}

absl::Status AddTable(const std::string& path, const ReferenceChoice& choice, GridFile& file) {
  ASSIGN_OR_RETURN(const TableSource source, FindReferenceTable(path, choice));
  ReferenceColumns columns;
  ASSIGN_OR_RETURN(const std::vector<ReferenceRow> rows,
                   ReadReferences(source.text, source.place, choice, &columns));
  return AddReferenceRows(Printable(source.place), columns, rows, file);
}

}  // namespace

absl::Status AddReferences(const YamlNode& reference, const std::filesystem::path& folder,
                           GridFile& file) {
  const bool is_map = reference.kind == YamlNode::Kind::kMap;
  ReferenceChoice choice;
  if (is_map) {
    ASSIGN_OR_RETURN(choice, ReadReferenceChoice(reference));
  }
  ASSIGN_OR_RETURN(const std::string name, (is_map ? *reference.Find("file") : reference).Scalar());
  std::error_code ignored;
  const bool built_in = name == kBestKnownWord && reference.children.size() <= 1;
  if (exists(folder / name, ignored) && !(built_in && is_directory(folder / name, ignored)))
    return AddTable((folder / name).string(), choice, file);
  if (!built_in) {
    return reference.Error("there is no file ", Quoted(name),
                           "; paths are relative to the grid file. For the built-in values, write "
                           "reference: best-known");
  }
  file.grid.set_best_known(true);
  file.grid.set_references_origin(absl::StrCat(reference.place, ": ", kBestKnownWord));
  return absl::OkStatus();
}

}  // namespace flowgrid
