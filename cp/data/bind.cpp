#include "cp/data/bind.hpp"

#include "cp/data/binder.hpp"

namespace seqcp {

Instance bind(std::shared_ptr<const Program> program, const Data& data, std::vector<std::string>* warnings) {
  std::vector<std::string> unheard;
  return binding::Binder(std::move(program), data, warnings != nullptr ? *warnings : unheard).run();
}

}  // namespace seqcp
