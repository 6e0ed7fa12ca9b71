-- The toy process of Azzi et al. (2018), from its example.
return dofile(require("support.system").source .. "/examples/papers/azzi/process.lua")
