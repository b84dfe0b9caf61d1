#pragma once

#include "grammar/source/diagnostics.hpp"
#include "grammar/source/source.hpp"
#include "grammar/syntax/tree.hpp"

namespace fairc {

/// A statement with a syntax error is reported and skipped. The file must outlive the tree.
syntax::Tree parse_spec(const SourceFile& file, Diagnostics& diagnostics);

/// `NAME=VALUE`, as a tree of Parameter statements.
syntax::Tree parse_definition(const SourceFile& file, Diagnostics& diagnostics);

/// Whether an imported file is a spec, mistakes and all, rather than data.
bool looks_like_spec(const SourceFile& file);

}  // namespace fairc
