-- The options of a simulator, checked in full before anything starts.
local Reader = require "surro.simulator.reader"
local Setup = require "surro.simulator.setup"
local arguments = require "surro.arguments"
local core = require "surro.core"
local matrix = require "surro.matrix"

---@class surro.SimulatorOptions
---@field command string
---@field templates string|string[]|nil
---@field dir string?
---@field outputs string|string[]|nil
---@field output_file string?
---@field parse (fun(text: string, run: { run: integer, seed: integer, folder: string, x: table }): any)?
---@field runner string|table|nil
---@field jobs integer?
---@field timeout number?
---@field retries integer?
---@field retry_failed boolean?
---@field accept_changes boolean?

---@class simulator.Plan
---@field setup simulator.Setup
---@field reader simulator.Reader
---@field runner table a spec with its defaults
---@field dir string
---@field outputs string[]?
---@field retry_failed boolean?
---@field accept_changes boolean?
---@field has_new_runner_options boolean? than the journal had
---@field flag fun(option: string): string how the user switches an option on
local plan = { DEFAULT_DIR = "runs", DEFAULT_RUNNER = "local" }

plan.OPTIONS = { "command", "templates", "dir", "outputs", "output_file", "parse", "runner", "jobs", "timeout",
    "retries", "retry_failed", "accept_changes" }
local TYPES = { command = "string", dir = "string", output_file = "string", parse = "function",
    retry_failed = "boolean", accept_changes = "boolean" }

---@param options surro.SimulatorOptions
---@return table
local function runner_of(options)
    local spec = arguments.spec(options.runner or plan.DEFAULT_RUNNER)
    for _, name in ipairs { "jobs", "timeout", "retries" } do
        if options[name] ~= nil then
            spec[name] = options[name]
        end
    end
    return core.resolve("runner", spec)
end

---@param options surro.SimulatorOptions
local function check_texts(options)
    for _, name in ipairs { "command", "dir", "output_file" } do
        if options[name] and (not options[name]:find("%S") or options[name]:find("\0")) then
            arguments.fail("'%s' is empty, or has a zero byte in it", name)
        end
    end
    if not options.command then
        arguments.fail([['command' is required, such as "solver --width {{width}}"]])
    elseif options.output_file and (options.output_file:find("^/") or options.output_file:find("^%.%./")) then
        arguments.fail("the output file must be inside each run's folder, which %s is not", options.output_file)
    elseif options.output_file and options.output_file:find("{{") then
        arguments.fail("the output file's name takes no placeholder: each run has a folder of its own")
    end
end

---@param options surro.SimulatorOptions
---@return simulator.Plan
function plan.new(options)
    options = arguments.options(options, plan.OPTIONS)
    arguments.types(options, plan.OPTIONS, TYPES)
    check_texts(options)
    local outputs = arguments.names(options.outputs, "'outputs'")
    local setup = Setup.new(options.command, arguments.names(options.templates or {}, "'templates'"))
    if setup.by_name[options.output_file] then
        arguments.fail("the output file %s is a template too, so a run that wrote nothing would pass; "
            .. "let the command move it to another name", options.output_file)
    end
    return {
        setup = setup,
        reader = Reader.new(options.output_file, options.parse),
        runner = runner_of(options),
        dir = (options.dir or plan.DEFAULT_DIR):gsub("(.)/+$", "%1"),
        outputs = outputs and #outputs > 0 and matrix.new({}, outputs).names or nil,
        retry_failed = options.retry_failed,
        accept_changes = options.accept_changes,
        flag = function(option) return option .. " = true" end,
    }
end

return plan
