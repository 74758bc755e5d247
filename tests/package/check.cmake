# Builds and runs the consumer project outside the checkout, with runoff reached by ROUTE.

set(temporary /tmp)
foreach(variable TEMP TMPDIR)
  if(DEFINED ENV{${variable}})
    set(temporary $ENV{${variable}})
  endif()
endforeach()
string(RANDOM LENGTH 12 suffix)
set(work ${temporary}/runoff-${ROUTE}-${suffix})

function(run)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    file(REMOVE_RECURSE ${work})
    message(FATAL_ERROR "failed: ${ARGN}")
  endif()
endfunction()

file(COPY ${SOURCE}/tests/package/consumer DESTINATION ${work})
set(from ${SOURCE})
if(ROUTE STREQUAL "install")
  run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${work}/staged)
  file(RENAME ${work}/staged ${work}/prefix) # The package must not depend on where it was put.
  run(${work}/prefix/bin/runoff --version)
elseif(ROUTE STREQUAL "fetch")
  set(from ${work}/repository)
  file(COPY ${SOURCE}/CMakeLists.txt ${SOURCE}/LICENSE ${SOURCE}/cmake ${SOURCE}/include
            ${SOURCE}/examples ${SOURCE}/tests DESTINATION ${from})
  run(git init --quiet --initial-branch main ${from})
  run(git -C ${from} add .)
  run(git -C ${from} -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false
      commit --quiet --message snapshot)
endif()

run(${CMAKE_COMMAND} -S ${work}/consumer -B ${work}/build -G ${GENERATOR} -DROUTE=${ROUTE}
    -DFROM=${from} -DCMAKE_CXX_COMPILER=${COMPILER} -DCMAKE_PREFIX_PATH=${work}/prefix)
run(${CMAKE_COMMAND} --build ${work}/build)
run(${work}/build/consumer)
file(REMOVE_RECURSE ${work})
