#include "support/output_file.hpp"

#include <array>
#include <filesystem>

#include <unistd.h>

#include "support/errors.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc::testing {

TEST_CASE("a file is replaced whole or not at all", "[output]") {
  const Scratch scratch;
  const std::string path = scratch.write("result", "old");
  std::filesystem::permissions(path, std::filesystem::perms(0640));
  const std::string long_text(200'000, 'x');
  const bool commits = GENERATE(false, true);
  {
    OutputFile out(path);
    out.write('<');
    out.write(long_text);
    out.write(">");
    out.finish();
    CHECK(file_content(path) == "old");
    if (commits) out.commit();
  }
  CHECK(file_content(path) == (commits ? "<" + long_text + ">" : "old"));
  CHECK(std::filesystem::status(path).permissions() == std::filesystem::perms(0640));
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 1);
}

TEST_CASE("a symbolic link stays, and its target is written", "[output]") {
  const Scratch scratch;
  std::filesystem::create_symlink("target", scratch.path("link"));
  for (const std::string text : {"created", "replaced"}) {
    write_file(scratch.path("link"), text);
    CHECK(std::filesystem::is_symlink(scratch.path("link")));
    CHECK(file_content(scratch.path("target")) == text);
  }
}

TEST_CASE("a pipe is written in place", "[output]") {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  write_file("/dev/fd/" + std::to_string(ends[1]), "abc");
  std::string received(3, ' ');
  CHECK(read(ends[0], received.data(), received.size()) == 3);
  CHECK(received == "abc");
  for (const int end : ends) close(end);
}

TEST_CASE("output that cannot be written is a failure", "[output]") {
  const Scratch scratch;
  std::filesystem::create_symlink("loop", scratch.path("loop"));
  for (const std::string& path :
       {std::string("/dev/full"), scratch.path(), scratch.path("no/folder"), scratch.path("loop")}) {
    INFO(path);
    CHECK_THROWS_AS(write_file(path, "text"), Failure);
  }
}

}  // namespace fairc::testing
