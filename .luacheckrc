std = "lua54"
max_line_length = 120
-- The shell sets this global for scripts; the library itself must require it.
files["examples"] = { read_globals = { "surro" } }
files["tests"] = { read_globals = { "surro" } }
