-- A model as one page of HTML, to be sent to someone who does not have surro.
local Pictures = require "surro.report.pictures"
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local core = require "surro.core"
local files = require "surro.files"
local findings = require "surro.report.findings"
local format = require "surro.format"
local html = require "surro.report.html"
local indices = require "surro.indices"
local inputs = require "surro.inputs"
local interval = require "surro.interval"
local listing = require "surro.indices.listing"
local matrix = require "surro.matrix"
local notes = require "surro.notes"
local progress = require "surro.progress"
local subject = require "surro.plot.subject"
local summary = require "surro.summary"
local verdict = require "surro.verdict"
local warnings = require "surro.warnings"

---@class report.Part what is known of one output, or of all those of a stochastic model
---@field output integer?
---@field name string
---@field unit string?
---@field constant number? its value, if it never varies
---@field errors (surro.Validation|string)? or why there are none
---@field sobol surro.Indices?
---@field doubt string? about the indices
---@field warnings surro.Warning[]?
---@field has_variances boolean

local tag = html.tag
local MOST_OUTPUTS, PERCENTILES = 12, { 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99 }

---@param model surro.Model
---@param output integer?
---@return report.Part
local function analyse(model, output)
    local fitted, position = subject.of(model, output)
    local part = { output = output, name = summary.name(model, output), has_variances = core.has_variances(fitted) }
    part.unit = select(2, format.name_and_unit(part.name, model.units[part.name]))
    local values = output and model.y:column(output)
    part.constant = values and not matrix.varies(values) and values[1] or nil
    if not part.constant then
        part.errors, part.sobol = summary.try_validate(model, output), indices.try_sobol(fitted, { output = position })
        part.doubt, part.warnings = part.sobol and verdict.doubt(part.sobol), warnings.of(model, output)
    end
    return part
end

---@param sobol surro.Indices
---@return html.Content
local function indices_table(sobol)
    local lines = listing.rows(sobol)
    lines[1] = { "Input", "Alone (first)", "With interactions (total)" }
    return { tag("h3", "Shares of the variance"), html.table(lines, "lrr"), tag("p.aside",
        ("The brackets are 95%% intervals. The output has the %s. "):format(listing.mean_and_sd(sobol)),
        listing.pairs_text(sobol) or "") }
end

---@param model surro.Model
---@param part report.Part
---@return html.Content
local function percentiles_table(model, part)
    local fitted, position = subject.of(model, part.output)
    local said = {}
    for _, warning in ipairs(part.warnings) do
        said[warning.code] = true
    end
    local _ <close> = notes.without(said)
    local done, values, intervals = pcall(fitted.quantiles, fitted, PERCENTILES, { output = position })
    arguments.pass_on_interrupt(values)
    if not done then
        return tag("p", "Its percentiles are not known: ", arguments.without_place(values), ".")
    end
    local rows = { { "Percentile", select(3, subject.of(model, part.output)) } }
    for i, p in ipairs(PERCENTILES) do
        rows[i + 1] = { ("%g%%"):format(100 * p), interval.with(values[i], intervals[i]) }
    end
    return { tag("h3", "Percentiles"), html.table(rows, "rr"), tag("p.aside", "The output stays under these values "
        .. "that often, as the inputs follow their distributions. The 95% intervals include the model's error.") }
end

---@param model surro.Model
---@return html.Content
local function inputs_table(model)
    local rows, x, units = { { "Input", "Unit", "Distribution", "Mean", "Standard deviation", "Runs from", "to" } },
        model.x, {}
    for k, described in ipairs { table.unpack(inputs.rows(model.inputs), 2) } do
        local law, low, high = model.inputs[k], x:select(k):min(), x:select(k):max()
        local digits = format.digits_within(low, high, 6)
        local name, unit = format.name_and_unit(law.name, model.units[law.name])
        units[#units + 1] = unit
        rows[k + 1] = { name, unit or "", law.spec.assumed and law.spec.method .. " (assumed)" or described[4],
            format.number(law.mean, digits), format.number(law.sd), format.number(low, digits),
            format.number(high, digits) }
    end
    for _, row in ipairs(#units == 0 and rows or {}) do
        table.remove(row, 2)
    end
    return { tag("h2", "The inputs"), html.table(rows, #units == 0 and "llrrrr" or "lllrrrr") }
end

---What the ranking's errors are, beside the verdict's.
---@param errors surro.Validation|string
---@return string
local function ranking_caption(errors)
    local is_known = type(errors) == "table"
    return ("By cross-validation%s; the error is the mean square over the variance, or 1 − Q². Those with a weight "
        .. "make up the model%s."):format(is_known and errors.groups and " within the groups of runs" or "",
        is_known and errors.within_groups and errors.within_groups.rel_mse
            and (", whose own error is %.1e there, and %.1e for a new group"):format(errors.within_groups.rel_mse,
                errors.rel_mse)
            or is_known and (", whose own error is %.1e"):format(errors.rel_mse) or "")
end

---@param model surro.Model
---@param part report.Part
---@return html.Content
local function ranking(model, part)
    local description = model:describe { output = part.output }
    local rows = description.ranking and summary.ranking_rows(description.ranking)
    local found = description.findings and #description.findings > 0
        and tag("p", "The fit found that ", table.concat(description.findings, "; "), ".") or false
    if not rows then
        return { tag("h3", "The model"), tag("p", description.method, ": ", description.summary,
            ". It was chosen by the user; ", tag("code", "auto"), " would rank several."), found }
    end
    rows[1] = { "Relative error", "Weight", "Model" }
    return { tag("h3", "Ranking of models"), tag("p.aside", ranking_caption(part.errors)),
        html.table(rows, "rrl"), found }
end

---@param model surro.Model
---@param path string
---@return html.Content
local function reproduction(model, path)
    return {
        tag("h2", "How to reproduce this"),
        tag("p", "The file ", tag("code", path), " holds the runs, the distributions and the fitted model. With surro ",
            core.version, ", this writes the page again:"),
        tag("pre", ("surro report %s -o report.html"):format(files.word(path))),
        tag("p", "And this script repeats the fit:"),
        tag("pre", ("local saved = surro.load(%q)\nlocal spec = %s\n"):format(path, format.literal(model.spec)),
            "print(surro.fit(saved.x, saved.y, spec, saved.inputs))"),
    }
end

---@param model surro.Model
---@param given surro.Column|surro.Column[]|nil
---@return (integer|false)[]
local function chosen_outputs(model, given)
    local outputs = arguments.positions("output", given or not model.stochastic and model.outputs or {}, model.outputs)
    if #outputs > MOST_OUTPUTS then
        arguments.fail_as("too_many_outputs", "a report holds up to %d outputs, not %d: name those wanted",
            MOST_OUTPUTS, #outputs)
    end
    return #outputs > 0 and outputs or { not model.stochastic and 1 }
end

---Without those that the verdict gives as warnings.
---@param model surro.Model
---@return string[]
local function plain_notes(model)
    local kept = {}
    for _, note in ipairs(model.notes) do
        kept[#kept + 1] = not warnings.OF_THE_FIT[codes.of(note)] and note or nil
    end
    return kept
end

---@param self surro.Model
---@param path string
---@param options table?
local function report(self, path, options)
    arguments.self(self, "model", "report")
    arguments.expect(path, "string", "the path")
    options = arguments.options(options, { "output", "title", "source" })
    arguments.types(options, { "title", "source" }, { title = "string", source = "string" })
    local source, outputs = format.printable(options.source or "model.json"), chosen_outputs(self, options.output)
    local remarks = plain_notes(self)
    local _ <close> = notes.gather(remarks)
    local parts, names, details, verdicts, pictures = {}, {}, {}, {}, Pictures.new()
    local bar <close> = progress("reporting", #outputs)
    for i, output in ipairs(outputs) do
        bar:show(i - 1)
        local part = analyse(self, output or nil)
        parts[i], names[i] = part, part.name
        details[i] = not part.constant and { tag("h2", #outputs > 1 and part.name or "In detail"),
            pictures:of(self, part),
            part.sobol and indices_table(part.sobol) or false, percentiles_table(self, part), ranking(self, part) }
    end
    for i, part in ipairs(parts) do
        verdicts[i] = findings(self, part, source, #remarks)
    end
    local title = format.printable(options.title or "A surrogate model of " .. format.list(names, 4))
    core.replace_file(path, html.page(title, {
        tag("h1", title),
        tag("p.aside", ("From %s of %s."):format(format.count(#self.x, self.stochastic and "point" or "run"),
            format.count(#self.inputs, "input"))),
        verdicts, inputs_table(self), details,
        tag("h2", "Notes"), #remarks > 0 and html.list(remarks) or tag("p", "The fit gave none."),
        reproduction(self, source),
    }))
end

return report
