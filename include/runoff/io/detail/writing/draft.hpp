#pragma once

#include <atomic>
#include <cstdlib>
#include <filesystem>
#include <list>
#include <mutex>
#include <random>
#include <runoff/io/detail/writing/system_calls.hpp>
#include <string>
#include <thread>

namespace runoff::detail {

/// The drafts of the whole program, where a signal's handler can find them. Its `lock` also holds
/// back that handler, which cannot wait: `unlock` does its work for it.
class DraftList {
 public:
  static DraftList& instance() {
    static DraftList list;
    return list;
  }

  /// Removes the drafts, and ends the program as the signal would have.
  static void on_signal(int number) {
    instance().signal_ = number;
    instance().end_if_signalled();
  }

  void lock() {
    mutex_.lock();
    while (busy_.exchange(true)) std::this_thread::yield();
  }

  void unlock() {
    busy_ = false;
    end_if_signalled();
    mutex_.unlock();
  }

  void add(const std::filesystem::path& path) {
    const std::scoped_lock held(*this);
    paths_.push_back(path);
  }

  void forget(const std::filesystem::path& path) {
    const std::scoped_lock held(*this);
    paths_.remove(path);
  }

 private:
  void end_if_signalled() {
    const int number = signal_;
    if (number == 0 || busy_.exchange(true)) return;
    for (const std::filesystem::path& path : paths_) remove_in_handler(path);
    (void)std::signal(number, SIG_DFL);
    (void)std::raise(number);
    std::_Exit(128 + number);  // The first process of a container outlives its own signals.
  }

  std::mutex mutex_;
  std::atomic<bool> busy_ = false;
  std::atomic<int> signal_ = 0;
  std::list<std::filesystem::path> paths_;
};

/// A new name beside a file. Whatever has that name at the end is removed.
class Draft {
 public:
  explicit Draft(std::filesystem::path beside) : path_(std::move(beside)) {
    path_ += "." + std::to_string(std::random_device{}()) + ".part";
    DraftList::instance().add(path_);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
    DraftList::instance().forget(path_);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace runoff::detail
