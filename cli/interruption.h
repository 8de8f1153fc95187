// Ctrl-C and SIGTERM ask the program to read no more and finish what it has. A second signal ends it at once.
#pragma once

namespace quintet::cli {

// Also makes a closed pipe and a file size limit errors of the write, instead of a silent death.
void handle_signals();

bool interrupted();

// Dies of the signal, if there was one, so that a shell's loop stops too.
void pass_on_interruption();

}  // namespace quintet::cli
