-- What the papers' studies share: their arguments, their models, and a count of wins.
local figures = require "figures"

local common = {}

local SCALES = { quick = { replications = 3, test_size = 2000 }, paper = { replications = 50, test_size = 100000 } }

---@class papers.Case
---@field name string of a test function
---@field sizes integer[]
---@field quick integer[]? the sizes of the quick setting

---@class papers.Setting
---@field cases papers.Case[]
---@field replications integer
---@field test_size integer
---@field every boolean? PC-Kriging tunes its lengths at every prefix
---@field guard boolean? the chaos keeps to degrees that are safe in the tails

---@param word string
---@param names string[]
local function refuse(word, names)
    io.stderr:write(("'%s' is not understood\nusage: surro %s [quick|paper|REPLICATIONS] [%s] [every] [guard]\n")
        :format(word, arg[0], table.concat(names, "|")))
    os.exit(2)
end

---Reads the script's arguments, in any order. With none, the setting is the quick one on every case.
---@param cases papers.Case[]
---@return papers.Setting
function common.setting(cases)
    local names, by_name, chosen, setting, scale = {}, {}, {}, {}, SCALES.quick
    for i, case in ipairs(cases) do
        names[i], by_name[case.name] = case.name, case
    end
    for _, word in ipairs(arg) do
        if SCALES[word] or word:find("^[1-9]%d*$") then
            scale = SCALES[word] or { replications = tonumber(word), test_size = 10000 }
        elseif word == "every" or word == "guard" then
            setting[word] = true
        else
            table.insert(chosen, by_name[word] or refuse(word, names))
        end
    end
    setting.cases, setting.replications, setting.test_size = {}, scale.replications, scale.test_size
    for i, case in ipairs(#chosen > 0 and chosen or cases) do
        setting.cases[i] = { name = case.name, sizes = scale == SCALES.quick and case.quick or case.sizes }
    end
    return setting
end

---One spec from the entries of several tables.
---@param ... table
---@return table
function common.merge(...)
    local spec = {}
    for _, part in ipairs { ... } do
        for key, value in pairs(part) do
            spec[key] = value
        end
    end
    return spec
end

-- Schöbi et al. use Matérn 5/2 (section 3.2), and LARS on hyperbolic sets (section 2.2).
common.MATERN = { kernel = { "matern", nu = 2.5 }, estimator = "ml" }

---@param setting papers.Setting
---@return table
function common.hyperbolic(setting)
    return { selector = "lars", q = { 0.5, 0.75, 1 }, guard_tails = setting.guard or false }
end

---@param mode string
---@param setting papers.Setting
---@return table
function common.pck(mode, setting)
    return { "pck", mode = mode, tune = setting.every and "every" or "few" }
end

---Runs, prints and draws the study of one function.
---@param setting papers.Setting
---@param case papers.Case
---@param options table the rest of those of `surro.study`
---@return surro.Study
function common.study(setting, case, options)
    local study = surro.study(common.merge(options, {
        case = case.name,
        sizes = case.sizes,
        replications = setting.replications,
        test_size = setting.test_size,
    }))
    print(("%s: %s"):format(case.name, study))
    figures.save(arg[0]:match("([^/]*)%.lua$") .. "_" .. case.name, surro.plot.study(study, { title = case.name }))
    return study
end

---Errors within 1% of each other are a tie, and so are two that are only round-off.
---@param ours surro.StudyResult
---@param theirs surro.StudyResult
---@return integer
local function wins(ours, theirs)
    local count = 0
    for i, value in ipairs(ours.errors) do
        count = count + (1.01 * value + 1e-24 < theirs.errors[i] and 1 or 0)
    end
    return count
end

---Prints on how many designs a method beats each other one, and on how many it is beaten. All had the
---same runs, so this tells apart methods whose quartiles overlap.
---@param study surro.Study
---@param method string
function common.print_wins(study, method)
    print(("Wins:losses of %s"):format(method))
    for _, size in ipairs(study.sizes) do
        local ours, scores = study:result(method, size), {}
        for _, other in ipairs(study.methods) do
            local theirs = study:result(other, size)
            if other ~= method then
                table.insert(scores, ("%d:%d against %s"):format(wins(ours, theirs), wins(theirs, ours), other))
            end
        end
        print(("%4d  %s"):format(size, table.concat(scores, ", ")))
    end
end

---Prints a method's median error over that of the better of two others, at each size.
---@param study surro.Study
---@param method string
---@param a string
---@param b string
function common.print_against_better(study, method, a, b)
    local cells = {}
    for i, size in ipairs(study.sizes) do
        local better = math.min(study:result(a, size).median, study:result(b, size).median)
        cells[i] = ("%.2f at %d"):format((study:result(method, size).median + 1e-24) / (better + 1e-24), size)
    end
    print(("%s over the better of %s and %s: %s"):format(method, a, b, table.concat(cells, ", ")))
end

return common
