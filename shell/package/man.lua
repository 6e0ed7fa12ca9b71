-- Writes the man page from the commands' declarations. usage: surro man.lua FILE
local commands = require "surro_shell.commands"
local files = require "surro.files"
local surro = require "surro"
local usage = require "surro_shell.usage"

---@param text string
---@return string
local function roff(text)
    return (text:gsub("\\", "\\e"):gsub("%-", "\\-"):gsub("'", "\\(aq"):gsub("^%.", "\\&."))
end

local lines = { ('.TH SURRO 1 "" "surro %s"'):format(surro.version), [[
.SH NAME
surro \- fast stand-ins for slow simulators
.SH SYNOPSIS
.B surro
.br
.B surro
.I SCRIPT.lua ARGS...
.br
.B surro \-e
.I CODE
.br
.B surro
.I COMMAND ...
.SH DESCRIPTION
surro turns a few runs of a slow simulator into a fast model, with an error figure and the inputs that matter.
Alone it opens a Lua REPL.
A SPEC is the name of a method, or a Lua table of a name and options; \fBsurro help\fR NAME lists them.
Results go to standard output, and notes to standard error.
A file called \- is standard input.
.SH COMMANDS]] }

for _, name in ipairs(commands.NAMES) do
    local command = commands.get(name)
    local synopsis = usage.call(name, command)
    lines[#lines + 1] = ('.SS "%s"\n%s.'):format(roff(synopsis), roff((command.summary:gsub("^.", string.upper))))
    for _, flag in ipairs(command.flags) do
        lines[#lines + 1] = (".TP\n\\fB%s\\fR \\fI%s\\fR\n%s"):format(roff(flag[1]), roff(flag.value or ""),
            roff(flag[2] .. (flag.required and " (required)" or "")))
    end
end

lines[#lines + 1] = [[
.SH ENVIRONMENT
.TP
.B SURRO_PLUGIN_PATH
Plugin files and folders, with colons between them.
.TP
.B SURRO_HISTORY
The REPL's history file; by default surro/history in $XDG_STATE_HOME or ~/.local/state.
.TP
.B OMP_NUM_THREADS
The number of threads.
.SH EXIT STATUS
0 when done, 1 on failure, and 2 for wrong usage.
.SH SEE ALSO
The manual and the examples, in share/doc/surro under the prefix of the installation.
]]

files.make_folder(arg[1]:match("^(.*)/") or ".")
files.write(arg[1], table.concat(lines, "\n"))
