#include "grammar/source/source.hpp"

#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "grammar/limits.hpp"
#include "grammar/source/utf8.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

constexpr std::uint32_t kLinesPerMilestone = 64;
constexpr std::size_t kResultBytes = std::size_t{4} << 30;

[[noreturn]] void refuse_for_errno() { throw InputError(std::generic_category().message(errno)); }

[[noreturn]] void refuse_for_size(std::size_t most) {
  throw InputError(fmt::format("it is larger than the limit of {} MiB", most >> 20));
}

std::string read_descriptor(int descriptor, std::size_t expected_size, std::size_t most) {
  std::string bytes;
  bytes.reserve(expected_size);
  for (char chunk[1 << 16];;) {
    const ssize_t count = read(descriptor, chunk, sizeof chunk);
    if (count == 0) return bytes;
    if (count < 0 && errno != EINTR) refuse_for_errno();
    if (count < 0) continue;
    if (bytes.size() + static_cast<std::size_t>(count) > most) refuse_for_size(most);
    bytes.append(chunk, static_cast<std::size_t>(count));
  }
}

std::string read_up_to(const std::string& path, Pipes pipes, std::size_t most) {
  if (pipes == Pipes::Allowed && (path == "-" || path == "/dev/stdin")) return read_descriptor(STDIN_FILENO, 0, most);

  // The kind is checked before opening, since opening a pipe waits for its writer.
  struct stat status = {};
  if (stat(path.c_str(), &status) != 0) refuse_for_errno();
  if (S_ISDIR(status.st_mode)) throw InputError("it is a folder");
  if (!S_ISREG(status.st_mode) && !(pipes == Pipes::Allowed && S_ISFIFO(status.st_mode))) {
    throw InputError("it is not a regular file");
  }
  const auto size = static_cast<std::size_t>(status.st_size);
  if (size > most) refuse_for_size(most);

  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) refuse_for_errno();
  const auto close_descriptor = [](const int* opened) { close(*opened); };
  const std::unique_ptr<const int, decltype(close_descriptor)> closer(&descriptor, close_descriptor);
  return read_descriptor(descriptor, size, most);
}

}  // namespace

std::string read_bytes(const std::string& path, Pipes pipes) { return read_up_to(path, pipes, limits::kFileBytes); }

std::string read_result_bytes(const std::string& path) { return read_up_to(path, Pipes::Allowed, kResultBytes); }

SourceFile::SourceFile(std::uint32_t id, std::string name, DecodedText content)
    : id_(id), name_(std::move(name)), content_(std::move(content)), milestones_{0} {
  std::uint32_t lines = 0;
  for (std::size_t end = text().find('\n'); end != std::string::npos; end = text().find('\n', end + 1)) {
    if (++lines % kLinesPerMilestone == 0) milestones_.push_back(end + 1);
  }
}

std::string_view SourceFile::line(std::uint32_t number) const {
  if (number == 0 || (number - 1) / kLinesPerMilestone >= milestones_.size()) return {};
  std::string_view rest = text().substr(milestones_[(number - 1) / kLinesPerMilestone]);
  for (std::uint32_t ahead = (number - 1) % kLinesPerMilestone; ahead > 0; --ahead) {
    const std::size_t end = rest.find('\n');
    if (end == std::string::npos) return {};
    rest.remove_prefix(end + 1);
  }
  return rest.substr(0, rest.find('\n'));
}

Location Locator::at(std::size_t offset) {
  offset = std::min(offset, text_.size());
  while (offset_ > offset) {
    const char byte = text_[--offset_];
    if (byte == '\n') {
      // Go back to the start of that line, so that its columns are counted again.
      --location_.line;
      location_.column = 1;
      offset_ = text_.substr(0, offset_).rfind('\n') + 1;
    } else if (!continues_character(byte)) {
      --location_.column;
    }
  }
  for (const char byte : text_.substr(offset_, offset - offset_)) {
    location_.column += continues_character(byte) ? 0 : 1;
    if (byte == '\n') location_ = {location_.file, location_.line + 1, 1};
  }
  offset_ = offset;
  return location_;
}

const SourceFile& Sources::add(std::string name, DecodedText content) {
  const auto id = static_cast<std::uint32_t>(files_.size());
  return *files_.emplace_back(std::make_shared<SourceFile>(id, std::move(name), std::move(content)));
}

std::string_view Sources::line(Location where) const {
  return where.file < size() ? file(where.file).line(where.line) : std::string_view();
}

std::string Sources::describe(Location where) const {
  std::string text = where.file < size() ? file(where.file).name() : "?";
  if (where.file < size() && !file(where.file).sheet().empty()) text += fmt::format("[{}]", file(where.file).sheet());
  if (where.line > 0) text += fmt::format(":{}", where.line);
  if (where.line > 0 && where.column > 0) text += fmt::format(":{}", where.column);
  return text;
}

}  // namespace fairc
