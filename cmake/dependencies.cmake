# What a user of the library needs. The installed package includes this file too.

# Eigen's version file accepts one major version only, so the lower bound is checked here.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "runoff needs Eigen 3.4 or later, and found ${Eigen3_VERSION}")
endif()

find_package(Boost 1.74 QUIET NO_MODULE)
if(NOT Boost_FOUND)
  find_package(Boost 1.74 REQUIRED MODULE)
endif()

find_package(Threads REQUIRED)
