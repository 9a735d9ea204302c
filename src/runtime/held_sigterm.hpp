// Keeps SIGTERM from a thread.
#pragma once

#include <pthread.h>

#include <csignal>

namespace ritzlp {

// While it lives, a SIGTERM goes to another thread, or waits. Threads that are started meanwhile
// never get one, which makes them safe beside METIS: see metis_guard.hpp.
class HeldSigterm {
 public:
  HeldSigterm() {
    sigset_t held;
    sigemptyset(&held);
    sigaddset(&held, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  HeldSigterm(const HeldSigterm&) = delete;
  HeldSigterm& operator=(const HeldSigterm&) = delete;
  ~HeldSigterm() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace ritzlp
