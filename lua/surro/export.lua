-- A model for use without surro: as C, or as a formula.
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local core = require "surro.core"
local formula = require "surro.formula"
local notes = require "surro.notes"

local FORMATS = { "c", "formula" }

---@param model surro.Model
---@param path string
---@param options table?
return function(model, path, options)
    options = arguments.options(options, { "prefix", "output", "format" })
    arguments.types(options, { "prefix", "format" }, { prefix = "string", format = "string" })
    local chosen = arguments.positions("output", options.output or model.outputs, model.outputs)
    local asked = options.format and FORMATS[core.find_name("format", options.format, FORMATS)]
    local is_text = arguments.expect(path, "string", "the path"):lower():find("%.txt$") and not options.prefix
    if asked == "formula" and options.prefix then
        arguments.fail("'prefix' is for C, and not for a formula")
    elseif asked == "formula" or is_text and not asked then
        local done, text = pcall(formula.lines, model, chosen)
        if done then
            return core.replace_file(path, text)
        elseif asked or codes.of(text) ~= "unsupported" then
            error(text, 0)
        end
        notes.give("no_formula", ("%s is written as C: %s"):format(path, arguments.without_place(text)))
    end
    core.export(model, path, options.prefix, chosen)
end
