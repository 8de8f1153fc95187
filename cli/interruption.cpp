#include "interruption.h"

#include <atomic>
#include <csignal>

namespace quintet::cli {
namespace {

std::atomic<int> received_signal = 0;

void note_signal(int number) {
  received_signal = number;
}

}  // namespace

void handle_signals() {
  for (const int number : {SIGINT, SIGTERM}) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // As for a shell's background jobs.
    action.sa_handler = note_signal;
    action.sa_flags = SA_RESETHAND;  // Without SA_RESTART, so that waiting for a pipe ends too.
    sigaction(number, &action, nullptr);
  }
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool interrupted() {
  return received_signal != 0;
}

void pass_on_interruption() {
  if (interrupted()) std::raise(received_signal);
}

}  // namespace quintet::cli
