# Run with -P. Writes OUTPUT, and leaves it untouched if nothing has changed.
set(commit "")
if(EXISTS ${SOURCE}/.git)
    execute_process(COMMAND git -C ${SOURCE} describe --always --dirty --abbrev=12
        OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(commit STREQUAL "")
    set(commit unknown)
endif()
string(STRIP "${FLAGS}" FLAGS)
file(CONFIGURE OUTPUT ${OUTPUT} ESCAPE_QUOTES CONTENT [[
#define GP_COMMIT "@commit@"
#define GP_COMPILER "@COMPILER@"
#define GP_FLAGS "@FLAGS@"
]])
