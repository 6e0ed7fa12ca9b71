-- The public interface of surro. Every other module under surro/ is private.
local core = require "surro.core"
local notes = require "surro.notes"

core.start(debug.getinfo(1, "S").source:match("^(.*)/init%.lua$"), notes.give)

local designs = require "surro.designs"
local help = require "surro.help"
local inputs = require "surro.inputs"
local matrix = require "surro.matrix"
local model = require "surro.model"
local plugins = require "surro.plugins"

local surro = {
    version = core.version,
    inputs = inputs.new,
    design = designs.design,
    extend = designs.extend,
    design_measure = require("surro.posterior").design_measure,
    evaluate = require "surro.evaluate",
    simulator = require("surro.simulator").new,
    enrich = require "surro.enrich",
    fit = model.fit,
    load = model.load,
    metric = require "surro.metric",
    matrix = matrix.new,
    read = matrix.read,
    triangulate = require("surro.triangulation").new,
    functions = require "surro.functions",
    study = require "surro.study",
    plot = require "surro.plot",
    register = require("surro.register").method,
    plugins = plugins.list,
    load_plugin = plugins.load,
    help = help.text,
    on_note = notes.on_note,
}

package.loaded.surro = surro -- a plugin may require it
plugins.load_scripts()
return surro
