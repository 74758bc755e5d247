# What a user of the library needs. The installed package includes this file too, having set
# runoff_being_found: there a lack is left in runoff_missing, for find_package to report.

set(runoff_missing "")

# Eigen's version file accepts one major version only, so the lower bound is checked here.
find_package(Eigen3 QUIET NO_MODULE)
if(NOT Eigen3_FOUND)
  list(APPEND runoff_missing "Eigen 3.4 or later")
elseif(Eigen3_VERSION VERSION_LESS 3.4)
  list(APPEND runoff_missing "Eigen 3.4 or later (found ${Eigen3_VERSION})")
endif()

find_package(Boost 1.74 QUIET NO_MODULE)
if(NOT Boost_FOUND)
  find_package(Boost 1.74 QUIET MODULE)
endif()
if(NOT Boost_FOUND)
  list(APPEND runoff_missing "the headers of Boost 1.74 or later")
endif()

find_package(Threads QUIET)
if(NOT Threads_FOUND)
  list(APPEND runoff_missing "threads")
endif()

if(runoff_missing)
  list(JOIN runoff_missing ", and " runoff_missing)
  set(runoff_missing "runoff needs ${runoff_missing}. Install what is missing, or add its prefix to CMAKE_PREFIX_PATH.")
  if(NOT runoff_being_found)
    message(FATAL_ERROR "${runoff_missing}")
  endif()
endif()
