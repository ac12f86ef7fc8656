cmake_minimum_required(VERSION 3.18...4.0)
project(portal3 LANGUAGES CXX)

option(PORTAL3_WERROR "Treat warnings as errors" OFF)
option(PORTAL3_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" OR MSVC)
  message(FATAL_ERROR "The kernel needs the vector extensions of GCC or Clang")
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(Threads REQUIRED)

add_compile_options(-Wall -Wextra -Wshadow -fopenmp-simd -ffp-contract=fast -fno-trapping-math)
if(PORTAL3_WERROR)
  add_compile_options(-Werror)
endif()
if(PORTAL3_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
elseif(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Loading the shared C++ library would add a millisecond to every start.
  # libgcc stays shared: `take_gil` needs the same unwinder as the C library.
  add_link_options(-static-libstdc++ LINKER:--exclude-libs,ALL,--gc-sections,--as-needed)
endif()

python_add_library(_cpu MODULE WITH_SOABI native/cpu.cpp)
install(TARGETS _cpu DESTINATION portal3/_engine)

# One module for each vector width, all from the same source. They share no code, so an
# instruction that the processor lacks is never reached.
function(add_kernel width)
  python_add_library(_${width} MODULE WITH_SOABI native/module.cpp)
  target_compile_definitions(_${width} PRIVATE WIDTH="${width}" MODULE_INIT=PyInit__${width})
  target_compile_options(_${width} PRIVATE ${ARGN})
  target_link_libraries(_${width} PRIVATE Threads::Threads)
  install(TARGETS _${width} DESTINATION portal3/_engine)
endfunction()

add_kernel(portable)
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__x86_64__ "" TARGET_IS_X86_64)
if(TARGET_IS_X86_64)
  set(avx2 -mavx2 -mfma -mbmi -mbmi2)
  add_kernel(avx2 ${avx2})
  add_kernel(avx512 ${avx2} -mavx512f -mavx512bw -mavx512dq -mavx512vl -mprefer-vector-width=512)
endif()
