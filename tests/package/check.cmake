# Uses runoff from a project outside the checkout. CHECK is one of:
#   install, subdirectory, fetch   builds and runs a program, with runoff reached by that route
#   missing                        find_package reports what it lacks, and does not abort
#   alignment                      units that align Eigen's arrays differently fail to link
cmake_minimum_required(VERSION 3.24)

set(temporary /tmp)
foreach(variable TEMP TMPDIR)
  if(DEFINED ENV{${variable}})
    set(temporary $ENV{${variable}})
  endif()
endforeach()
string(RANDOM LENGTH 12 suffix)
set(work ${temporary}/runoff-${CHECK}-${suffix})

function(fail words)
  file(REMOVE_RECURSE ${work})
  message(FATAL_ERROR "${words}")
endfunction()

function(run)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    fail("failed: ${ARGN}")
  endif()
endfunction()

# The command must fail, with these words in what it prints.
function(refused words)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE status OUTPUT_VARIABLE said ERROR_VARIABLE said)
  string(REGEX REPLACE "[ \n]+" " " said "${said}")
  if(status EQUAL 0 OR NOT said MATCHES "${words}")
    fail("should fail with '${words}': ${ARGN}\n${said}")
  endif()
endfunction()

file(COPY ${SOURCE}/tests/package/consumer ${SOURCE}/tests/package/seeker DESTINATION ${work})
set(configure ${CMAKE_COMMAND} -G ${GENERATOR} -DCMAKE_CXX_COMPILER=${COMPILER}
              -DCMAKE_PREFIX_PATH=${work}/prefix)
set(consume ${configure} -S ${work}/consumer -B ${work}/build)
set(build ${CMAKE_COMMAND} --build ${work}/build)

if(CHECK STREQUAL "install")
  run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${work}/staged)
  file(RENAME ${work}/staged ${work}/prefix) # The package must not depend on where it was put.
  run(${work}/prefix/bin/runoff --version)
  run(${consume} -DROUTE=install)
  run(${build})
  run(${work}/build/consumer)
  if(COMPILED)
    run(${build} --target mixed_compiled reviewer)
    run(${work}/build/mixed_compiled)
    run(${work}/build/reviewer ${work})
  endif()

elseif(CHECK STREQUAL "subdirectory" OR CHECK STREQUAL "fetch")
  set(from ${SOURCE})
  if(CHECK STREQUAL "fetch")
    set(from ${work}/repository)
    file(COPY ${SOURCE}/CMakeLists.txt ${SOURCE}/LICENSE ${SOURCE}/cmake ${SOURCE}/include
              ${SOURCE}/examples ${SOURCE}/tests DESTINATION ${from})
    run(git init --quiet --initial-branch main ${from})
    run(git -C ${from} add .)
    run(git -C ${from} -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false
        commit --quiet --message snapshot)
  endif()
  run(${consume} -DROUTE=${CHECK} -DFROM=${from})
  run(${build})
  run(${work}/build/consumer)
  file(GLOB_RECURSE libraries ${work}/build/*.a ${work}/build/*.lib)
  if(libraries)
    fail("a project that links only runoff::runoff has built ${libraries}")
  endif()

elseif(CHECK STREQUAL "missing")
  # Installed without being built, so that runoff::compiled is missing too.
  run(${configure} -S ${SOURCE} -B ${work}/unbuilt -DRUNOFF_BUILD_EXAMPLES=OFF -DRUNOFF_BUILD_TESTS=OFF)
  run(${CMAKE_COMMAND} --install ${work}/unbuilt --prefix ${work}/prefix)
  file(WRITE ${work}/old/Eigen3Config.cmake "set(Eigen3_VERSION 3.3.9)\n")
  set(seek ${configure} -S ${work}/seeker -B ${work}/build)
  run(${seek} -DHOW=QUIET -DEXPECTED=1)
  run(${seek} -DHOW=QUIET -DEXPECTED=0 -DPARTS=compiled)
  run(${seek} -DHOW=QUIET -DEXPECTED=0 -DPARTS=reviews)
  run(${seek} -DPARTS= -DCMAKE_DISABLE_FIND_PACKAGE_Boost=ON)
  run(${seek} -DCMAKE_DISABLE_FIND_PACKAGE_Boost=OFF -DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON)
  refused("runoff needs Eigen 3.4 or later" ${seek} -DHOW=REQUIRED)
  refused("found 3.3.9" ${seek} -DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=OFF -DEigen3_DIR=${work}/old)
  refused("runoff needs the headers of Boost" ${CMAKE_COMMAND} ${work}/unbuilt
          -DCMAKE_DISABLE_FIND_PACKAGE_Boost=ON)

elseif(CHECK STREQUAL "alignment")
  run(${consume} -DROUTE=subdirectory -DFROM=${SOURCE})
  refused("runoff_needs_one_alignment" ${build} --target misaligned)

else()
  fail("there is no check called '${CHECK}'")
endif()
file(REMOVE_RECURSE ${work})
