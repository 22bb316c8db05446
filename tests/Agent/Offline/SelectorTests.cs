using SwanOrleans.Agent.Kernel;

namespace SwanOrleans.Agent.Tests.Offline;

public sealed class SelectorTests
{
    [Fact]
    public void Each_kind_is_read()
    {
        Assert.Equal(new PortSelector(80, 80, IsSource: false), Selector.Parse("port:80"));
        Assert.Equal(new PortSelector(1, 65535, IsSource: true), Selector.Parse("source-port:1-65535"));
        Assert.Equal(new UserSelector(1001), Selector.Parse("user:1001"));
        Assert.Equal(new UserNameSelector("backup"), Selector.Parse("user:backup"));
        Assert.Equal(new CgroupSelector(@"a\x2db.slice/c@1.service"), Selector.Parse(@"cgroup:/a\x2db.slice/c@1.service/"));
    }

    [Theory]
    [InlineData("5201")]
    [InlineData("group:1")]
    [InlineData("port:")]
    [InlineData("port:0")]
    [InlineData("port:65536")]
    [InlineData("port:9-8")]
    [InlineData("port:1-2-3")]
    [InlineData("port:80 accept")]
    [InlineData("user:")]
    [InlineData("cgroup:/")]
    [InlineData("cgroup:a/../b")]
    [InlineData("cgroup:a//b")]
    [InlineData("cgroup:a\" }; flush ruleset")]
    [InlineData("cgroup:a\n")]
    [InlineData("cgroup:a*")]
    public void Anything_else_is_refused(string text) => Assert.Throws<FormatException>(() => Selector.Parse(text));

    [Theory]
    [InlineData("")]
    [InlineData("-help")]
    [InlineData("eth0 root")]
    [InlineData("eth0\n")]
    [InlineData("eth\"0")]
    [InlineData("sixteen-letters-")]
    public void An_interface_whose_name_could_be_syntax_is_refused(string name) =>
        Assert.Throws<IOException>(() => new Device(name, new Tools()));

    [Fact]
    public void The_hierarchy_of_cgroups_is_found_beside_those_of_version_1()
    {
        const string old = "cgroup /sys/fs/cgroup/cpu cgroup rw,cpu 0 0";
        Assert.Equal("/sys/fs/cgroup/unified", Cgroups.FindMount([old, "cgroup2 /sys/fs/cgroup/unified cgroup2 rw 0 0"]));
        Assert.Throws<IOException>(() => Cgroups.FindMount([old]));
    }
}
