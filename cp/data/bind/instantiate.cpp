#include "cp/data/bind/instantiate.hpp"

#include "cp/data/bind/binder.hpp"
#include "cp/data/bind/idle_rules.hpp"

namespace seqcp {

Instance instantiate(std::shared_ptr<const Program> program, const Data& data, std::vector<std::string>* warnings) {
  // The program of another instance fits only that instance's data.
  if (program->unexpanded) program = std::shared_ptr(program->unexpanded);
  std::vector<std::string> unheard;
  Instance instance = binding::Binder(std::move(program), data, warnings != nullptr ? *warnings : unheard).run();
  if (warnings != nullptr) warn_of_idle_rules(instance, *warnings);
  return instance;
}

}  // namespace seqcp
