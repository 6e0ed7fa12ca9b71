-- The flags that are the way out of an error, a note or a warning. The library's own messages name none.
local codes = require "surro.codes"
local files = require "surro.files"
local format = require "surro.format"
local notes = require "surro.notes"
local seeds = require "surro.seeds"
local warnings = require "surro.warnings"

local advice = {}

---@type table<string, string|fun(about: table): string?>
local FLAGS = {
    counter_column = "--keep NAME",
    not_a_number = "--missing WORD",
    unknown_decimal = "--decimal , or --decimal .",
    unknown_separator = "--separator",
    too_many_outputs = "--output",
    distribution_mismatch = "--inputs FILE.lua",
    grouped_runs = function(about) return about.inputs and "--group COLS" end,
    output_as_input = function(about) return about.inputs and "--ignore " .. files.word(about.inputs[1]) end,
    suspect_runs = function(about)
        if about.output and seeds.parse_name(about.output) then -- --missing would leave a point without that seed
            return "remove its lines for every seed; points are counted as they first appear"
        end
        return about.value and about.output and "--missing " .. format.exact(about.value)
    end,
}

---@param about { code: string?, message: string }
---@return string
local function with_flag(about)
    local flag = FLAGS[about.code]
    if type(flag) == "function" then
        flag = flag(about)
    end
    return flag and ("%s (%s)"):format(about.message, flag) or about.message
end

---@param message string an error or a note
---@return string
function advice.add(message)
    return with_flag { code = codes.of(message), message = message }
end

---From now on, notes and warnings come with their flags.
function advice.start()
    local pass_on
    pass_on = notes.on_note(function(note) pass_on(advice.add(note)) end)
    warnings.advise = with_flag
end

return advice
