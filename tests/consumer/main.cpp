#include <iostream>

#include <fairc/fairc.hpp>

int main(int argc, char** argv) {
  if (argc != 4) {
    std::cerr << "usage: consumer SPEC BUDGET MODEL\n";
    return 2;
  }
  try {
    const fairc::Spec spec = fairc::Spec::from_file(argv[1], {{"B", argv[2]}});
    spec.emit(argv[3]);

    const fairc::Result result = spec.solve(fairc::SolveOptions().with_time_limit(30));
    if (result.status() != fairc::Status::Optimal) {
      std::cout << result.json();
      return 3;
    }
    std::cout.precision(5);
    for (const std::string& demand : spec.demands()) {
      std::cout << demand << ' ' << result.rate(demand) << ' ' << spec.unit() << '\n';
    }
  } catch (const fairc::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
