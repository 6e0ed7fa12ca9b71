-- Tables of runs and of points, as the commands read them. Messages give lines of the file.
local columns = require "surro_shell.columns"
local core = require "surro.core"
local data = require "surro_shell.data"
local format = require "surro.format"
local groups = require "surro.groups"
local matrix = require "surro.matrix"
local missing = require "surro_shell.missing"
local notes = require "surro.notes"
local seeded = require "surro_shell.seeded"
local seeds = require "surro.seeds"
local usage = require "surro_shell.usage"

---@class shell.Runs
---@field x surro.Matrix
---@field y surro.Matrix
---@field lines surro.Matrix? in the file
---@field failed surro.Matrix? the points of the runs that were left out
---@field unlocated integer? how many more failed, at points that the table does not give
---@field groups surro.Matrix? labels

local tables = {
    MISSING_FLAG = { "--missing", "numbers or words that mark a failed run, as a,b", value = "VALUES", repeats = true },
}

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
    options.missing = missing.words(flags)
    return matrix.read_table(path, options)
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

---@param path string
---@param x surro.Matrix
---@param lines surro.Matrix
---@param excused table<integer, any>
local function require_inputs(path, x, lines, excused)
    local gaps = missing.gaps(x)
    for i = 1, #x do
        if gaps[i] and not excused[i] then
            refuse(path, "line %d: the input '%s' is missing or not finite", lines:get(i, 1), gaps[i])
        end
    end
end

---@param path string
---@param rows integer[]
---@param lines surro.Matrix
---@param why string
local function note_left_out(path, rows, lines, why)
    local numbers = {}
    for i, row in ipairs(rows) do
        numbers[i] = math.tointeger(lines:get(row, 1))
    end
    if #rows > 0 then
        notes.give("run_failed", ("%s: left out %s %s, on %s"):format(
            data.name(path), format.count(#rows, "run"), why, format.numbered("line", numbers, 30)))
    end
end

---@param path string
---@param count integer
local function note_unlocated(path, count)
    if count > 0 then
        notes.give("failed_runs", ("%s: %s failed with inputs missing too, so the model cannot tell where, and its "
            .. "warnings leave that out; fill in the inputs"):format(data.name(path), format.count(count, "run")))
    end
end

---Leaves out the runs that failed, and says which.
---@param path string
---@param flags table
---@param all shell.Runs
---@return shell.Runs
local function finished_runs(path, flags, all)
    local gaps, input_gaps = missing.gaps(all.y, missing.numbers(flags)), missing.input_gaps(all.x, flags)
    local kept, failed, located, unplaced = {}, {}, {}, {}
    if not flags.missing then
        require_inputs(path, all.x, all.lines, gaps)
    end
    missing.note_unmatched(all, flags)
    for i = 1, #all.y do
        table.insert(gaps[i] and failed or input_gaps[i] and unplaced or kept, i)
        located[#located + 1] = gaps[i] and not input_gaps[i] and i or nil
    end
    if #kept == 0 then
        refuse(path, "too few runs: %s", #all.y == 0 and "there are none"
            or ("none has all its %s; the first lacks '%s'"):format(gaps[1] and "outputs" or "inputs",
                gaps[1] or input_gaps[1]))
    end
    note_left_out(path, failed, all.lines, "whose output is missing or not finite")
    note_left_out(path, unplaced, all.lines, "with an input that is missing")
    return { x = all.x:rows(kept), y = all.y:rows(kept), lines = all.lines:rows(kept), failed = all.x:rows(located),
        groups = all.groups and all.groups:rows(kept), unlocated = #failed - #located }
end

---As finished_runs, but with a column of seeds in x, it gives a row a point and a column a seed.
---@param path string
---@param flags table
---@param seed_column string?
---@param all shell.Runs
---@return shell.Runs
local function usable_runs(path, flags, seed_column, all)
    local kept = finished_runs(path, flags, all)
    if not seed_column then
        return kept
    end
    for _, loss in ipairs(#kept.x < #all.x and seeded.losses(all.x, kept.x, seed_column) or {}) do
        notes.give("run_failed", data.name(path) .. ": " .. loss)
    end
    local x, y, firsts = data.about(path, seeded.widen, kept.x, kept.y, kept.lines, seed_column)
    local labels = kept.groups and data.about(path, seeded.groups, kept, seed_column, firsts)
    return { x = x, y = y, groups = labels }
end

---Whether a column of --group only names the groups: it has words, or numbers the groups that other inputs set.
---@param all surro.Matrix
---@param name string
---@param others string[] the other inputs
---@return boolean
local function is_label(all, name, others)
    local values, firsts, is_whole = all:column(name), {}, true
    for i, value in ipairs(values) do
        if value >= 2 ^ 52 then
            return true
        end
        is_whole = is_whole and value == math.floor(value)
        firsts[is_whole and value or 0] = firsts[is_whole and value or 0] or i
    end
    for _, other in ipairs(is_whole and others or {}) do
        local column, is_shared = all:column(other), true
        for i, value in ipairs(values) do
            is_shared = is_shared and column[i] == column[firsts[value]]
        end
        if is_shared and matrix.varies(column) then
            return true
        end
    end
    return false
end

---@param names string[]
---@param unwanted string[]
---@return string[] those of `names` that are not unwanted, in any letter case
local function without(names, unwanted)
    local is_unwanted, kept = {}, {}
    for _, name in ipairs(unwanted) do
        is_unwanted[name:lower()] = true
    end
    for _, name in ipairs(names) do
        kept[#kept + 1] = not is_unwanted[name:lower()] and name or nil
    end
    return kept
end

---The inputs, less those of --group that are ignored or are mere labels.
---@param all surro.Matrix
---@param inputs string[]
---@param grouped string[]
---@param ignore string[]
---@param keep string[]
---@return string[]
local function without_labels(all, inputs, grouped, ignore, keep)
    local labels = without(grouped, without(grouped, ignore))
    for _, name in ipairs(without(grouped, joined(keep, labels))) do
        if is_label(all, name, #grouped == 1 and without(inputs, grouped) or {}) then
            notes.give("counter_column", ("column '%s' only names the groups, and is no input"):format(name))
            labels[#labels + 1] = name
        end
    end
    return without(inputs, labels)
end

---@param grouped string[]
---@param outputs string[]
---@param seed_column string?
local function require_groupable(grouped, outputs, seed_column)
    for _, name in ipairs(grouped) do
        if #without({ name }, outputs) == 0 then
            usage.fail("--group names the output '%s'; it takes inputs, or a column that labels the groups", name)
        elseif #without({ name }, { seed_column }) == 0 then
            usage.fail("--group names the seeds, '%s'; it groups points, and each point has every seed", name)
        end
    end
end

---The runs to fit. The outputs are the last column, seeds aside, unless they are named.
---@param path string
---@param flags table
---@param declared surro.Inputs?
---@return shell.Runs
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
    local grouped = columns.groups(flags) or {}
    local all, lines, has_header = read(path, flags, { ignore = without(ignore, grouped), keep = keep, labels = grouped,
        needs = (declared and #declared or 2) + math.max(#outputs, 1) })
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
    require_groupable(grouped, outputs, seed_column)
    inputs = without_labels(all, inputs, grouped, ignore, keep)
    if #inputs == 0 then
        refuse(path, "no column is left for the inputs: found %s", format.count(#names, "column"))
    end
    local x, y = all:select(inputs), all:select(outputs)
    if not has_header and not seed_column then -- so that declared inputs are matched in order
        x, y = core.pick(x, nil, nil, false), core.pick(y, nil, nil, false)
    end
    local runs = usable_runs(path, flags, seed_column,
        { x = x, y = y, lines = lines, groups = #grouped > 0 and all:select(grouped) or nil })
    note_unlocated(path, runs.unlocated or 0)
    runs.groups = flags.group and data.about(path, groups.of_rows, runs.groups or runs.x)
    return runs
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
    local width, present, absent, leading = select(2, all:size()), {}, {}, {}
    for _, name in ipairs(all.names or {}) do
        present[name] = true
    end
    for j, name in ipairs(names) do
        absent[#absent + 1], leading[j] = not present[name] and "'" .. name .. "'" or nil, j
    end
    if all.names and #absent > 0 then
        refuse(path, "no column named %s%s", format.list(absent), header_text(path))
    elseif not all.names and width ~= #names and width ~= #names + spare then
        refuse(path, "it has %s and no header, and %s are needed", format.count(width, "column"), format.list(names))
    elseif not all.names and names[1] ~= "x1" and #names > 1 then
        notes.give("table_layout",
            ("%s has no header, so its columns are taken as %s"):format(data.name(path), format.list(names)))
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
---@return shell.Runs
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
    return usable_runs(path, flags, seed_column,
        { x = all:select(inputs), y = all:select(outputs), lines = lines })
end

return tables
