-- The plots of a report, sized for a page that may be narrow.
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local figure = require "surro.plot.figure"
local fit = require "surro.plot.fit"
local html = require "surro.report.html"
local listing = require "surro.indices.listing"
local notes = require "surro.notes"
local plot = require "surro.plot"
local subject = require "surro.plot.subject"

---@class report.Pictures
---@field count integer drawn so far
---@field is_impossible boolean? for want of gnuplot
local Pictures = {}
Pictures.__index = Pictures

local tag = html.tag
local WIDTH, HEIGHT, PANEL_WIDTH, PANEL_HEIGHT, MOST_EFFECTS = 480, 380, 360, 270, 9

---@return report.Pictures
function Pictures.new()
    return setmetatable({ count = 0 }, Pictures)
end

---A picture of each panel. One that cannot be drawn gets a note, and the report goes on.
---@param label string
---@param make fun(): surro.Plot
---@param width integer
---@param height integer
---@return html.Content[]
function Pictures:draw(label, make, width, height)
    local drawn = {}
    local done, problem = pcall(function()
        local made = not self.is_impossible and figure.layouts[make()]
        for i, panel in ipairs(made and made.panels or {}) do
            local one = { panels = { panel }, height = math.max(height, made.height or 0), width = width }
            self.count = self.count + 1
            drawn[i] = html.picture(figure.render(one, "svg"), self.count, label)
        end
    end)
    if not done then
        arguments.pass_on_interrupt(problem)
        problem = arguments.without_place(problem)
        self.is_impossible = codes.of(problem) == "no_gnuplot"
        notes.give("no_plot", self.is_impossible and "the report has no pictures: " .. problem
            or ("no plot of %s: %s"):format(label, problem))
    end
    return drawn
end

---@param label string
---@param caption string
---@param make fun(): surro.Plot
---@return html.Content
function Pictures:figure(label, caption, make)
    local drawn = self:draw(label, make, WIDTH, HEIGHT)
    return #drawn > 0 and tag("figure", drawn, tag("figcaption", tag("strong", label .. ". "), caption))
end

---@param model surro.Model
---@param part report.Part
---@return html.Content
function Pictures:of(model, part)
    local output, varying, ranked = part.output, {}, {}
    for _, k in ipairs(subject.inputs(model)) do
        varying[k] = true
    end
    for _, k in ipairs(part.sobol and listing.ranking(part.sobol) or subject.inputs(model)) do
        ranked[#ranked + 1] = varying[k] and k or nil
    end
    local runs = type(part.errors) == "table" and fit.of_validation(model, output, part.errors)
    local figures = {
        runs and self:figure("Predicted against observed",
            "Each run, as the model predicts it when fitted without it. The nearer the line, the better.",
            function() return fit.against_observed(runs) end),
        runs and self:figure("Residuals", "The errors of those predictions; their root mean square is the typical "
            .. "error above. A trend or a funnel shows where the model is weak.",
            function() return fit.of_residuals(runs) end),
        part.sobol and self:figure("Which inputs matter",
            "The share of the variance that each input causes alone (first), and with its interactions (total).",
            function() return plot.indices(part.sobol) end) or false,
        self:figure("The output's distribution", "What the model gives as the inputs follow their laws.",
            function() return plot.distribution(model, { output = output }) end),
        #ranked > 1 and self:figure("The two inputs that matter most", "The model's output, with a dot for each run.",
            function() return plot.contour(model, { output = output, inputs = { ranked[1], ranked[2] } }) end),
        not output and self:figure("The simulator's scatter",
            "The distribution over the seeds, at the inputs' medians.",
            function() return plot.samples(model, { subject.medians(model) }) end),
    }
    local effects = self:draw("an input's effect", function()
        local made = plot.effects(model, { output = output, inputs = table.move(ranked, 1, MOST_EFFECTS, 1, {}) })
        for _, panel in ipairs(figure.layouts[made].panels) do
            panel.has_no_key = true -- the text above them all explains the bands
        end
        return made
    end, PANEL_WIDTH, PANEL_HEIGHT)
    return { tag("div.figures", figures), #effects > 0 and {
        tag("h3", #ranked > MOST_EFFECTS and ("The effects of the first %d inputs"):format(MOST_EFFECTS)
            or "Each input's effect"),
        tag("p.aside", "The line is the mean output as the other inputs vary, and the pale band holds 90% of it. "
            .. "The darker band, where it shows, is the 95% interval of a new run there, averaged likewise."),
        tag("div.panels", effects) } }
end

return Pictures
