#include <grpcpp/channel.h>
#include <grpcpp/generic/generic_stub.h>

#include <google/protobuf/descriptor.h>

#include "common/rpc/transport.h"
#include "tests/support/process.h"
#include "tests/support/service.h"

namespace flowgrid {
namespace {

class SecurityTest : public ServiceTest {
 protected:
  // Calls any method with one empty message.
  grpc::StatusCode Call(const std::string& method, const std::string& token) {
    grpc::GenericStub stub(DialAndWait({coordinator_->address(), token}));
    grpc::CompletionQueue queue;
    grpc::ClientContext context;
    const grpc::Slice empty("");
    grpc::ByteBuffer answer;
    grpc::Status status;
    const auto call = stub.PrepareUnaryCall(&context, method, grpc::ByteBuffer(&empty, 1), &queue);
    call->StartCall();
    call->Finish(&answer, &status, this);
    void* tag = nullptr;
    bool ok = false;
    queue.Next(&tag, &ok);
    return status.error_code();
  }
};

TEST_F(SecurityTest, EveryMethodNeedsTheToken) {
  options_.token = "right";
  Restart();
  for (const std::string name : {"Experiments", "Instances", "Workers"}) {
    const auto* service = google::protobuf::DescriptorPool::generated_pool()->FindServiceByName(
        "flowgrid.v1." + name);
    for (int i = 0; i < service->method_count(); ++i) {
      const std::string method = "/" + service->full_name() + "/" + service->method(i)->name();
      for (const char* wrong : {"", "wrong", "righ", "rightt"})
        EXPECT_EQ(Call(method, wrong), grpc::UNAUTHENTICATED) << method;
      EXPECT_NE(Call(method, "right"), grpc::UNAUTHENTICATED) << method;
    }
  }
  EXPECT_EQ(Call("/grpc.health.v1.Health/Check", ""), grpc::OK);
  EXPECT_EQ(Call("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo", ""), grpc::OK);
}

TEST_F(SecurityTest, OnlyLoopbackGoesWithoutAToken) {
  for (const char* address : {"127.0.0.1:1", "127.8.0.1:1", "localhost:1", "[::1]:1"})
    EXPECT_TRUE(IsLoopback(address)) << address;
  for (const char* address : {"0.0.0.0:1", "[::]:1", "10.0.0.127:1", "127.0.0.1.example.org:1"})
    EXPECT_FALSE(IsLoopback(address)) << address;
  options_.listen = "0.0.0.0:0";
  EXPECT_THAT(ErrorOf(Coordinator::Start(options_)), HasSubstr("needs a token"));
}

TEST_F(SecurityTest, ARemoteQueryIsBounded) {
  options_.query_limits = {absl::Milliseconds(500), 3};
  Restart();
  const std::string endless = "WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM c) ";
  EXPECT_EQ(Query(endless + "SELECT x FROM c LIMIT 3"), "1\n2\n3");
  EXPECT_THAT(Query(endless + "SELECT x FROM c LIMIT 4"), HasSubstr("may give 3 rows"));
  EXPECT_THAT(Query(endless + "SELECT count(*) FROM c"), HasSubstr("may take 500ms"));
  EXPECT_THAT(Query("SELECT zeroblob(500000000)"), HasSubstr("too big"));
}

}  // namespace
}  // namespace flowgrid
