#include "client/remote/source_flags.h"

#include "common/base/status.h"

namespace flowgrid {

void SourceFlags::Declare(Flags& flags) {
  flags.Text("--db", "FILE", "Use this database", &database_);
  coordinator_.Declare(flags);
}

void SourceFlags::DeclareBeside(Flags& flags, const std::string& token_file) {
  flags.Text("--db", "FILE", "Use this database", &database_);
  coordinator_.DeclareBeside(flags, token_file);
}

absl::StatusOr<Client> SourceFlags::Open(Client::Access access) const {
  if (database_.empty() != coordinator_.given()) {
    return BadInput("give either --db FILE or --coordinator ADDR");
  }
  return database_.empty() ? coordinator_.OpenOrEmpty() : Client::Open(database_, access);
}

}  // namespace flowgrid
