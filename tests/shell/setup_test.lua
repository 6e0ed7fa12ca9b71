-- What shell/run and tests/run do on a machine that lacks packages, with stand-ins for its tools.
local system = require "support.system"
local tap = require "support.tap"

local function install(user_id)
    system.output("mkdir -p mock")
    for name, body in pairs {
        ["dpkg-query"] = "printf 'installed have \nconfig-files gone \ninstalled other alias (= 1), second\n'",
        ["apt-get"] = 'echo "apt-get $*"',
        sudo = 'echo sudo; "$@"',
        id = "echo " .. user_id,
    } do
        system.output("chmod +x " .. system.write("mock/" .. name, "#!/bin/sh\n" .. body .. "\n"))
    end
    return system.output(([[PATH=$PWD/mock:$PATH bash -c 'source "$0"; install_packages have gone alias new' %s]])
        :format(system.quote(system.source .. "/shell/setup.sh")))
end

tap.test("missing packages are named first and then installed, all on standard error", function()
    local out, err = install(0)
    tap.equal(out, "")
    assert(err:find("^surro: installing missing packages: gone new\n.*apt%-get install .* gone new\n$"), err)
end)

tap.test("through sudo when not root", function()
    tap.contains(select(2, install(1000)), "sudo\napt-get install")
end)

tap.test("shell/run runs in the caller's folder, and keeps standard input and output for surro", function()
    local out = system.output("echo 'print(io.open(\"mock/id\") ~= nil)' | "
        .. system.quote(system.source .. "/shell/run") .. " -")
    tap.equal(out, "true\n")
end)

tap.test("where it cannot build, shell/run names SURRO_BUILD_DIR", function()
    -- Permissions do not stop root, so other things are in the way of the folder, and of a file in it.
    for checkout, obstacle in pairs { fresh = "touch build", built = "mkdir -p build/.lock" } do
        system.output(("mkdir %s && cd %s && cp -r %s/shell . && %s"):format(checkout, checkout,
            system.quote(system.source), obstacle))
        local result = system.run(("unset SURRO_BUILD_DIR; %s/shell/run --version"):format(checkout))
        tap.equal(result.status, 1)
        tap.contains(result.err, checkout .. "/build; set SURRO_BUILD_DIR")
    end
end)

tap.test("data sets come only from SURRO_DATA_DIR", function()
    system.output("mkdir sets && touch sets/a.csv")
    local asking = [[surro -e 'print(require("support.system").data "a.csv")']]
    tap.equal(system.output("unset SURRO_DATA_DIR; " .. asking), "nil\n")
    tap.equal(system.output("SURRO_DATA_DIR=sets " .. asking), "sets/a.csv\n")
end)

tap.done()
