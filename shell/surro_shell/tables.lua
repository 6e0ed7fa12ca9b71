-- Tables of runs and of points, as the commands read them. Messages give lines of the file.
local columns = require "surro_shell.columns"
local core = require "surro.core"
local data = require "surro_shell.data"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"
local seeded = require "surro_shell.seeded"
local seeds = require "surro.seeds"
local usage = require "surro_shell.usage"

local tables = {}

---A command's flags, and those that say how its table is written.
---@param flags shell.Flag[]
---@return shell.Flag[]
function tables.with_flags(flags)
    return table.move({
        { "--separator", "of the table's cells, such as ; or tab, if it is not found", value = "CHAR" },
        { "--decimal", "the table's decimal mark; the other may then group thousands", value = "MARK" },
        { "--encoding", "of the table, unless it is UTF-8, UTF-16 or Windows-1252", value = "NAME" },
    }, 1, 3, #flags + 1, flags)
end

---@param path string
---@param flags table
---@param options table
---@return surro.Matrix
---@return surro.Matrix lines
---@return boolean has_header
local function read(path, flags, options)
    options.separator, options.decimal, options.encoding = flags.separator, flags.decimal, flags.encoding
    return core.read(path, options)
end

---@param first string[]
---@param second string[]
---@return string[]
local function joined(first, second)
    return table.move(second, 1, #second, #first + 1, table.move(first, 1, #first, 1, {}))
end

---@param path string
---@param message string
---@param ... any
local function refuse(path, message, ...)
    error(data.name(path) .. ": " .. message:format(...), 0)
end

---For each row with a value that is missing or not finite, the first such column.
---@param m surro.Matrix
---@return table<integer, string>
local function gaps_of(m)
    local gaps, names = {}, matrix.names_of(m)
    for j = #names, 1, -1 do
        for i, value in ipairs(m:column(j)) do
            gaps[i] = value - value ~= 0 and names[j] or gaps[i]
        end
    end
    return gaps
end

---@param path string
---@param x surro.Matrix
---@param lines surro.Matrix
---@param excused table<integer, any>
local function require_inputs(path, x, lines, excused)
    local gaps = gaps_of(x)
    for i = 1, #x do
        if gaps[i] and not excused[i] then
            refuse(path, "line %d: the input '%s' is missing or not finite", lines:get(i, 1), gaps[i])
        end
    end
end

---Leaves out the runs that failed, and says which.
---@param path string
---@param x surro.Matrix
---@param y surro.Matrix
---@param lines surro.Matrix
---@return surro.Matrix x
---@return surro.Matrix y
---@return surro.Matrix lines
local function finished_runs(path, x, y, lines)
    local gaps, kept, failed = gaps_of(y), {}, {}
    require_inputs(path, x, lines, gaps)
    for i = 1, #y do
        table.insert(gaps[i] and failed or kept, gaps[i] and math.tointeger(lines:get(i, 1)) or i)
    end
    if #kept == 0 then
        refuse(path, "too few runs: %s", #y == 0 and "there are none"
            or ("none has all its outputs; the first lacks '%s'"):format(gaps[1]))
    elseif #failed > 0 then
        notes.give(("%s: left out %s whose output is missing or not finite, on %s"):format(
            data.name(path), format.count(#failed, "run"), format.numbered("line", failed, 30)))
    end
    return x:rows(kept), y:rows(kept), lines:rows(kept)
end

---As finished_runs, but with a column of seeds in x, it gives a row a point and a column a seed.
---@param path string
---@param seed_column string?
---@param x surro.Matrix
---@param y surro.Matrix
---@param lines surro.Matrix
---@return surro.Matrix x
---@return surro.Matrix y
local function usable_runs(path, seed_column, x, y, lines)
    local kept_x, kept_y, kept_lines = finished_runs(path, x, y, lines)
    if not seed_column then
        return kept_x, kept_y
    end
    for _, loss in ipairs(#kept_x < #x and seeded.losses(x, kept_x, seed_column) or {}) do
        notes.give(data.name(path) .. ": " .. loss)
    end
    return data.about(path, seeded.widen, kept_x, kept_y, kept_lines, seed_column)
end

---The runs to fit. The outputs are the last column, seeds aside, unless they are named.
---@param path string
---@param flags table
---@param declared surro.Inputs?
---@return surro.Matrix x
---@return surro.Matrix y
function tables.runs(path, flags, declared)
    local outputs, ignore, seed_column = columns.names(flags.output), columns.names(flags.ignore), flags.seed_column
    local keep = joined(joined(outputs, columns.names(flags.keep)), { seed_column })
    for k = 1, declared and #declared or 0 do
        keep[#keep + 1] = declared[k].spec.name
    end
    for _, name in ipairs(outputs) do
        for _, ignored in ipairs(ignore) do
            if name == ignored then
                usage.fail("'%s' is both an output and ignored", name)
            end
        end
    end
    local all, lines, has_header = read(path, flags,
        { ignore = ignore, keep = keep, needs = (declared and #declared or 2) + math.max(#outputs, 1) })
    local names, is_output, inputs = matrix.names_of(all), {}, {}
    data.about(path, columns.positions, "column", { seed_column }, names)
    local last = names[#names] == seed_column and names[#names - 1] or names[#names]
    all, outputs = matrix.new(all, names), #outputs > 0 and outputs or { last }
    data.about(path, columns.positions, "column", outputs, names)
    for _, name in ipairs(outputs) do
        is_output[name] = not is_output[name] or usage.fail("--output names '%s' twice", name)
    end
    for _, name in ipairs(names) do
        inputs[#inputs + 1] = not is_output[name] and name or nil
    end
    if #inputs == 0 then
        refuse(path, "no column is left for the inputs: found %s", format.count(#names, "column"))
    end
    local x, y = all:select(inputs), all:select(outputs)
    if not has_header and not seed_column then -- so that declared inputs are matched in order
        x, y = core.pick(x, nil, nil, false), core.pick(y, nil, nil, false)
    end
    return usable_runs(path, seed_column, x, y, lines)
end

---The names in a file's header as " among a, b", if it can be read again.
---@param path string
---@return string
local function header_text(path)
    local _ <close> = notes.silence()
    local done, all = pcall(core.read, core.file_type(path) == "file" and path or "")
    return done and all.names and " among " .. format.list(all.names) or ""
end

---The named columns of a file. Without a header, they are its first columns, and no more than
---`spare` may follow.
---@param path string
---@param all surro.Matrix as read from it
---@param names string[]
---@param spare integer
---@return surro.Matrix
local function named_columns(path, all, names, spare)
    local width, present, missing, leading = select(2, all:size()), {}, {}, {}
    for _, name in ipairs(all.names or {}) do
        present[name] = true
    end
    for j, name in ipairs(names) do
        missing[#missing + 1], leading[j] = not present[name] and "'" .. name .. "'" or nil, j
    end
    if all.names and #missing > 0 then
        refuse(path, "no column named %s%s", format.list(missing), header_text(path))
    elseif not all.names and width ~= #names and width ~= #names + spare then
        refuse(path, "it has %s and no header, and %s are needed", format.count(width, "column"), format.list(names))
    elseif not all.names and names[1] ~= "x1" and #names > 1 then
        notes.give(("%s has no header, so its columns are taken as %s"):format(data.name(path), format.list(names)))
    end
    return core.pick(all, nil, all.names and names or leading, names)
end

---@param path string
---@param flags table
---@param model surro.Model
---@return surro.Matrix
function tables.points(path, flags, model)
    local all, lines = read(path, flags, { only = model.inputs.names, needs = math.max(#model.inputs, 2) })
    local x = named_columns(path, all, model.inputs.names, #model.outputs)
    require_inputs(path, x, lines, {})
    return x
end

---Points to run, with a name for each column.
---@param path string
---@param flags table
---@param placeholders string[]
---@return surro.Matrix
function tables.design(path, flags, placeholders)
    local x, lines = read(path, flags, { keep = placeholders })
    require_inputs(path, x, lines, {})
    return #x > 0 and matrix.new(x, matrix.names_of(x)) or refuse(path, "the design has no rows")
end

---The names of a model's outputs, or of other results, as columns beside its inputs.
---@param model surro.Model
---@param results string[]?
---@return string[]
function tables.output_names(model, results)
    return matrix.names_beside(model.inputs.names, results or model.outputs)
end

---Runs to test a model on. Those of a stochastic model have its own columns, or else a column of seeds.
---@param path string
---@param flags table
---@param model surro.Model
---@return surro.Matrix x
---@return surro.Matrix y
function tables.test_runs(path, flags, model)
    local inputs, outputs = model.inputs.names, tables.output_names(model)
    local output, seed_column = seeds.parse(model)
    local long = model.stochastic and output and { seed_column, output }
    local all, lines = read(path, flags,
        { only = joined(joined(inputs, outputs), long or {}), needs = #inputs + #outputs })
    if long and not (all.names and pcall(all.column, all, outputs[1])) then
        inputs[#inputs + 1], outputs = seed_column, { output }
    else
        seed_column = nil
    end
    all = named_columns(path, all, joined(inputs, outputs), 0)
    return usable_runs(path, seed_column, all:select(inputs), all:select(outputs), lines)
end

return tables
